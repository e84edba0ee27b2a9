#include "unit.h"

#include "base/names.h"
#include "outer/textbook.h"

enum { LONGEST = 64800 };

static stbc_error error;
static uint8_t information[LONGEST], sent[LONGEST];

static FILE *open_data(const char *path)
{
    FILE *file = fopen(path, "r");
    assert_non_null(file);
    return file;
}

/* Splits the next line that is no comment. */
static bool read_words(FILE *file, char **words, int count)
{
    static char line[1 << 14];
    do
        if (!fgets(line, sizeof line, file))
            return false;
    while (line[0] == '#');
    for (int i = 0; i < count; i++)
        assert_non_null(words[i] = strtok(i ? NULL : line, " /\n"));
    return true;
}

static int number(const char *word)
{
    return (int)strtol(word, NULL, 10);
}

static uint8_t hex_bit(const char *hex, int i)
{
    const char digit[] = {hex[i / 4], '\0'};
    return strtol(digit, NULL, 16) >> (3 - i % 4) & 1;
}

static void fill_information(int k)
{
    uint64_t x = 1;
    for (int i = 0; i < k; i++) {
        x = x * 48271 % INT32_MAX;
        information[i] = x & 1;
    }
}

static void encode(stbc_outer_spec spec)
{
    stbc_outer *outer = must_create(spec, STBC_SIMD_PORTABLE);
    stbc_outer_encode(outer, information, sent);
    stbc_outer_encode(outer, information, sent); /* nothing may be left over from the first */
    stbc_outer_destroy(outer);
}

/* Gives the ones of H. */
static int assert_codeword(stbc_outer_spec spec)
{
    stbc_graph graph = graph_of(spec);
    for (int i = 0; i < spec.k; i++)
        if (graph.information[i] >= spec.n)
            sent[graph.information[i]] = information[i];
        else
            assert_int_equal(sent[graph.information[i]], information[i]);
    assert_true(checks_hold(&graph, sent));
    const int ones = graph.starts[graph.checks];
    stbc_graph_release(&graph);
    return ones;
}

TEST(nr_gives_sionnas_codewords)
{
    FILE *file = open_data(TEST_DATA "/nr-codewords.txt");
    int count = 0;
    for (char *words[4]; read_words(file, words, 4); count++) {
        const int k = number(words[0]), n = number(words[1]);
        for (int i = 0; i < k; i++)
            information[i] = hex_bit(words[2], i);
        encode(default_spec(STBC_OUTER_NR, k, n));
        for (int i = 0; i < n; i++)
            assert_int_equal(sent[i], hex_bit(words[3], i));
    }
    assert_int_equal(count, 23);
    fclose(file);
}

TEST(every_listed_code_has_its_name_its_codeword_and_meets_its_checks)
{
    FILE *file = open_data(TEST_DATA "/listed-codewords.txt");
    int count = 0;
    for (char *words[7]; read_words(file, words, 7); count++) {
        size_t family;
        assert_ok(stbc_name_lookup("family", words[0], stbc_outer_family_names, STBC_OUTER_FAMILIES,
                                   &family, &error));
        stbc_outer_spec spec = default_spec(family, 0, number(words[4]));
        const double rate = (double)number(words[1]) / number(words[2]);
        assert_ok(stbc_outer_find_k(family, spec.n, rate, &spec.k, &error));
        assert_int_equal(spec.k, number(words[3]));
        fill_information(spec.k);
        encode(spec);
        uint32_t hash = 2166136261U;
        for (int i = 0; i < spec.n; i++)
            hash = (hash ^ sent[i]) * 16777619U;
        assert_int_equal(hash, strtoul(words[6], NULL, 16));
        assert_int_equal(assert_codeword(spec), number(words[5]));
    }
    assert_int_equal(count, 48);
    fclose(file);
}

TEST(nr_meets_its_checks_with_every_graph_and_lifting)
{
    bool seen[2][385] = {0};
    int count = 0;
    for (int k = 12; k <= 8448; k++)
        for (int n = k + k / 3 + 9; n < 7 * k; n += (k + 1) / 2) {
            stbc_cyclic code, longer;
            if (stbc_nr_code(&code, k, n, NULL) != STBC_OK || seen[code.columns == 10][code.z])
                continue;
            while (stbc_nr_code(&longer, k, n + 1, NULL) == STBC_OK &&
                   longer.columns == code.columns)
                n++;
            seen[code.columns == 10][code.z] = true;
            count++;
            fill_information(k);
            encode(default_spec(STBC_OUTER_NR, k, n));
            assert_codeword(default_spec(STBC_OUTER_NR, k, n));
        }
    assert_int_equal(count, 51 + 39); /* graph 1 starts at k = 293, so at z = 14 */
}

TEST(nr_decodes_when_the_core_is_not_all_sent)
{
    assert_int_equal(bpsk_count(default_spec(STBC_OUTER_NR, 4224, 4560), 0, 7, 1, 1).errors, 0);
}

static stbc_status check(stbc_outer_family family, int k, int n)
{
    const stbc_outer_spec spec = default_spec(family, k, n);
    return stbc_outer_check(&spec, &error);
}

TEST(a_missing_size_is_refused_with_those_there_are)
{
    assert_refused(check(STBC_OUTER_WIFI, 300, 648),
                   "wifi has no code with k = 300 and n = 648; with n = 648 it has the rates "
                   "1/2 (k = 324), 2/3 (k = 432), 3/4 (k = 486), 5/6 (k = 540)");
    assert_null(strstr(error.message, "1296"));
    assert_refused(check(STBC_OUTER_DVB_T2, 8100, 16200), "1/2 (k = 7200)");
    assert_refused(check(STBC_OUTER_DVB_T2, 16200, 64800), "it has the rates 1/2 (k = 32400)");
    assert_refused(check(STBC_OUTER_DVB_S2, 500, 1000), "8/9 (k = 14400); with n = 64800");
    assert_refused(check(STBC_OUTER_NR, 8449, 20000), "k goes from 12 to 8448");
    assert_refused(check(STBC_OUTER_NR, 512, 512), "to 3072");
    assert_refused(check(STBC_OUTER_NR, 512, INT32_MAX), "to 3072");
    assert_refused(check(STBC_OUTER_NR, 3840, 12000), "to 11584 and from 15360 to 19200");
    assert_refused(check(STBC_OUTER_ALIST, 4, 7), "needs its matrix");
    int k;
    assert_refused(stbc_outer_find_k(STBC_OUTER_DVB_S2, 16200, 0.9, &k, &error), "8/9");
    assert_refused(stbc_outer_find_k(STBC_OUTER_NR, 1024, NAN, &k, &error), "between 0 and 1");
    assert_ok(stbc_outer_find_k(STBC_OUTER_NR, 1000, 2 / 3.0, &k, &error));
    assert_int_equal(k, 667);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(nr_gives_sionnas_codewords),
        cmocka_unit_test(every_listed_code_has_its_name_its_codeword_and_meets_its_checks),
        cmocka_unit_test(nr_meets_its_checks_with_every_graph_and_lifting),
        cmocka_unit_test(nr_decodes_when_the_core_is_not_all_sent),
        cmocka_unit_test(a_missing_size_is_refused_with_those_there_are),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
