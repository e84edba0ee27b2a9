/* Campaign files as people type them. */
#include "dice.h"
#include "loading.h"
#include "notation/text.h"

/* One campaign, token by token: the clean spelling, then others. */
#define EQUALS          \
    {                   \
        "=", ":", "＝" \
    }
#define END                \
    {                      \
        ";", ",", "", ";;" \
    }
static const char *const spellings[][6] = {
    {"code", "CODE", "'code'"},
    EQUALS,
    {"["},
    {"\"liu\"", "'Liu'", "“LIU”", "liu", "“liu\""},
    {","},
    {"\"srinath-rajan\"", "‘Srinath–Rajan’", "\"srinath_rajan\""},
    {"]", ", ]"},
    END,
    {"modulation", "Modulation", "modu\u00adlation"},
    EQUALS,
    {"\"16qam\"", "16-QAM", "\"16\u2011QAM\"", "\"16\" \"qam\"", "(„16 qam“)"},
    END,
    {"snr_db", "SNR_dB", "snr-db"},
    EQUALS,
    {"("},
    {"-2.0", "-2", "−2", "–2.", "-.2e1"},
    {","},
    {"2.5", "+2.50", "25E-1", "\"5/2\""},
    {")", ",)"},
    END,
    {"stop"},
    EQUALS,
    {"{"},
    {"max_frames", "MaxFrames"},
    EQUALS,
    {"10000000000L", "10000000000", "1e10", "10_000_000_000", "1×10^10"},
    END,
    {"}"},
    END,
};

static const char *const gaps[] = {
    " ",         "\t",          "\n",           "\r\n",          "\r", "\u00a0", " \u200b",
    " # é \"\n", " // /* \r\n", " /* ' \n */ ", " # \xe9 \x81\n"};

static void spell(char *text, bool clean)
{
    text = stpcpy(text, !clean && roll(2) ? "\ufeff" : "");
    for (size_t i = 0; i < STBC_COUNT(spellings); i++) {
        const char *word = NULL;
        while (!word)
            word = clean ? spellings[i][0] : PICK(spellings[i]);
        const bool semicolon_left_out = i > 0 && !*word;
        text = stpcpy(stpcpy(text, word), clean || semicolon_left_out ? " " : PICK(gaps));
    }
    stpcpy(text, !clean && roll(2) ? "# no final newline" : "");
}

TEST(any_spelling_gives_the_clean_result)
{
    char text[2048];
    spell(text, true);
    campaign *clean = load(text, NULL);
    assert_int_equal(clean->curves[1].stop.max_frames, 10000000000);
    for (int trial = 0; trial < 500; trial++) {
        spell(text, false);
        assert_same_plan(load(text, NULL), clean);
    }
    campaign_destroy(clean);
}

TEST(a_damaged_file_loads_or_is_refused_with_its_name)
{
    static const char damage[] = "\"'(){}[],;=:.#/*\\@-e0 \n\xff\xe2";
    int refused = 0;
    for (int trial = 0; trial < 2000; trial++) {
        char text[2048];
        spell(text, roll(2));
        for (size_t hits = 1 + roll(3); hits > 0; hits--)
            text[roll(strlen(text))] = damage[roll(strlen(damage))];
        campaign *plan;
        stbc_error error;
        if (try_loading(&plan, text, NULL, &error) != STBC_OK) {
            assert_memory_equal(error.message, "a.cfg:", 6);
            assert_true(stbc_text_is_utf8(error.message));
            refused++;
        }
        campaign_destroy(plan);
    }
    assert_in_range(refused, 1, 1999);
}

TEST(a_pasted_root_or_pi_is_a_factor_of_its_own)
{
    assert_equivalent("code = { matrix = ((\"(1+√3j) s1\", \"j√2 e^(jπ/4) s1\")) };"
                      "modulation = qpsk; snr_db = 1",
                      NULL,
                      "code = { matrix = ((\"(1 + sqrt(3)*j) s1\", \"(j - 1) s1\")) };"
                      "modulation = qpsk; snr_db = 1");
}

TEST(what_is_ambiguous_is_refused_at_its_line)
{
    static const refusal cases[] = {
        {BASICS "/* a\nseed = 2;\n", 4, "never closed", NULL},
        {BASICS "label = \"a;\nseed = 2; # \"\n", 4, "quote is not closed", NULL},
        {BASICS "\"\nseed = 2;\n", 4, "quote is not closed", NULL},
        {BASICS "decoder = [\"zf\" \"fast\"];", 4, "comma is missing", NULL},
        {BASICS "channel = { doppler = 0,01; };", 4, "comma in its number", NULL},
        {BASICS "stop = { max_frames = 1,000,000; };", 4, "comma in its number", NULL},
        {BASICS "stop = { max_frames = 1 000; };", 4, "follows the value", NULL},
        {BASICS "channel = { doppler = \"0,01\"; };", 4, "decimals with a point", NULL},
        {"code = liu;\nsnr_db = [0, 2,5, 5];", 2, "decimal comma", NULL},
        {BASICS "channel = { doppler = (0,05); };", 4, "decimal comma", NULL},
        {BASICS "channel = { csi_error = 1×10−2; };", 4, "power of ten", NULL},
        {"code = liu;\nsnr_db = [0,5; 1,5];", 2, "separated by commas", NULL},
        {"code = liu;\nsnr_db = [0,, 5];", 2, "lacks a value", NULL},
        {"code = liu;\nsnr_db = 10 dB;", 2, "after \"dB\"", NULL},
        {"code = liu;\nsnr_db = .;", 2, "needs a number", NULL},
        {"code = liu;\nsnr_db = 1e999;", 2, "too large", NULL},
        {"code = liu;\nsnr_db = nan;", 2, "needs a number", NULL},
        {BASICS "seed = 99999999999999999999;", 4, "whole number", NULL},
        {BASICS "stop = {\nmax_frames = 1;\n", 4, "lacks its \"}\"", NULL},
        {BASICS "\n};", 5, "closes no bracket", NULL},
        {BASICS "label =\nseed = 2;", 4, "label has no value", NULL},
        {BASICS "seed 2;", 4, "expected \"=\"", NULL},
        {BASICS "stop.max_frames = 2;", 4, "expected a setting", NULL},
        {BASICS "true = 2;", 4, "true cannot be a key", NULL},
        {BASICS "label = \"\\x00\";", 4, "UTF-8", NULL},
        {BASICS "/* a\r\nb */ # c\rcode\n=\n\"ciod\";", 6, "code is set twice", NULL},
    };
    assert_refusals(cases, STBC_COUNT(cases));
}

TEST(commas_without_spaces_make_a_list)
{
    assert_equivalent(BASICS, "snr_db=[2,5]", "code = liu; modulation = qpsk; snr_db = [2, 5];");
    assert_equivalent(BASICS, "snr_db=[1,2,3, 4]",
                      "code = liu; modulation = qpsk; snr_db = [1,2,\n3,4];");
}

TEST(a_label_keeps_its_text)
{
    static const char *const cases[][2] = {
        {"\"a, \\\"b\\\" “c” − d # e /* f\"", "a, \"b\" “c” − d # e /* f"},
        {"\"$\\rho = \\theta$, $\\\\nu$\\tx\"", "$\\rho = \\theta$, $\\nu$\tx"},
        {"'say \"it\"'", "say \"it\""},
        {"\"H\xe9lard \x80\"", "Hélard €"},
    };
    for (size_t i = 0; i < STBC_COUNT(cases); i++) {
        char text[256];
        snprintf(text, sizeof text, BASICS "label = %s;", cases[i][0]);
        campaign *plan = load(text, NULL);
        assert_string_equal(plan->curves[0].label, cases[i][1]);
        campaign_destroy(plan);
    }
}

TEST(binary_data_is_not_text)
{
    char *text;
    stbc_error error;
    assert_refused(stbc_text_decode(&text, "\x89HDF\r\n\x1a\n\0\0", 10, &error), "not text");
    assert_refused(stbc_text_decode(&text, "\xff\xfe\x00\xd8", 4, &error), "not text");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_spelling_gives_the_clean_result),
        cmocka_unit_test(a_damaged_file_loads_or_is_refused_with_its_name),
        cmocka_unit_test(a_pasted_root_or_pi_is_a_factor_of_its_own),
        cmocka_unit_test(what_is_ambiguous_is_refused_at_its_line),
        cmocka_unit_test(commas_without_spaces_make_a_list),
        cmocka_unit_test(a_label_keeps_its_text),
        cmocka_unit_test(binary_data_is_not_text),
    };
    return cmocka_run_group_tests(tests, enter_folder, leave_folder);
}
