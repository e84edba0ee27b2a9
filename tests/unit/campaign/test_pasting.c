/* Matrices, ranges and points as they are pasted from papers and programs. */
#include "loading.h"

#define REST "\nmodulation = \"qpsk\"; snr_db = 10;"

static void assert_code(const char *group, const char *clean)
{
    char text[2][2048];
    snprintf(text[0], sizeof text[0], "code = { %s };" REST, group);
    snprintf(text[1], sizeof text[1], "code = { %s };" REST, clean);
    campaign *actual = load(text[0], NULL), *expected = load(text[1], NULL);
    if (campaign_curve_fingerprint(actual->curves) != campaign_curve_fingerprint(expected->curves))
        fail_msg("%s is not %s", group, clean);
    assert_same_plan(actual, expected);
    campaign_destroy(expected);
}

TEST(alamouti_reads_alike_in_every_notation_with_and_without_quotes)
{
    static const char *const matrices[] = {
        "[s1 s2; -conj(s2) conj(s1)]",
        "[s1, s2; -s2', s1']",
        "[s1 s2; -s2* s1*]",
        "[s1, s2; -s2* s1*]",
        "[s1, s2; -s2*, s1*]",
        "[s(1) s(2)\n -s(2)' s(1)']",
        "[x1 ...\n x2 % the first antenna's\n -x2^* x1^*]",
        "[c0 c1; -c1* c0*]/sqrt(2)",
        "1/sqrt(2) * [s1 s2; -s2' s1']",
        "sqrt(1/2).*[s1 s2; -s2' s1']",
        "[s1 -s2'; s2 s1'].'",
        "[s1' -s2; s2' s1]'",
        "[s₁ s₂; −s₂∗ s₁∗]",
        "[s1 s2\n−s∗2 s∗1]",
        "\\begin{matrix} {{s}_{1}} & {s}_2 \\\\ -s_{2}^{*} & {{s}_{1}}^{*} \\end{matrix}",
        "[[s1 s2]; [-s2' s1']]",
        "Transpose[{{s1, -Conjugate[s2]}, {s2, Conjugate[s1]}}]",
        "ctranspose([s1' -s2; s2' s1])",
        "np.array([[s0.conj(), -s1], [s1.conj(), s0]]).conj().T",
        "\\pmatrix{s(1) & -s^*(2) \\cr s(2) & s^{*}(1) \\cr}^{\\rm T}",
        "[𝑠1 𝑠2; −𝑠∗2 𝑠∗1]",
        "[s1 √4s2/2; -s2' s1']",
        "[[s[0], s[1]], [-np.conj(s[1]), s[0].conjugate()]]",
        "np.array([[s[0], s[1]], [-s[1].conj(), s[0].conj()]])",
        ("np.sqrt(2) * np.array([[x0, -np.conj(x1)],  # first\n [x1,\n np.conj(x0)]],\n"
         "dtype=complex).T / 2"),
        "{{s1, s2}, {-Conjugate[s2], Conjugate[s1]}}",
        "1/Sqrt[2] {{s[[1]], s[[2]]},\n {-s[[2]]\\[Conjugate], Conjugate[Subscript[s, 1]]}}",
        "\\begin{bmatrix} s_1 & s_2 \\\\ -s_2^* & s_1^* \\end{bmatrix}",
        ("\\frac{1}{\\sqrt{2}}\n\\begin{pmatrix}\n x_{1} & x_{2} \\\\[2pt]\n -x_{2}^{*} & "
         "x_1^\\ast "
         "\\\\\n\\end{pmatrix}"),
        ("\\left[ {\\begin{array}{*{20}{c}} {{s_1}}&{{s_2}}\\\\ { - s_2^*}&{s_1^*} \\end{array}} "
         "\\right]"),
        ("\\tfrac12\\left(\\begin{array}{r|r} s_1 & -\\bar{s}_2 \\\\ \\hline s_2 & \\overline{s_1} "
         "\\end{array}\\right)^{T}"),
        ("$\\begin{bmatrix} \\Re(s_1) + j\\Im\\{s_1\\} & s_2 \\\\ -s_2^* & \\mathrm{Re}(s_1) - "
         "\\mathrm{j}\\,\\operatorname{Im}(s_1) \\end{bmatrix}$"),
    };
    for (size_t i = 0; i < 2 * STBC_COUNT(matrices); i++) {
        char group[1024];
        snprintf(group, sizeof group, i % 2 ? "matrix = \"%s\";" : "matrix = %s;", matrices[i / 2]);
        assert_code(group, "name = alamouti");
    }
}

TEST(a_string_may_hold_more_than_the_matrix)
{
    static const char *const groups[] = {
        "matrix = \"X = [s1 s2; -s2' s1'];\"",
        "matrix = \"s1 s2\n-s2* s1*\"",
        ("matrix = \"{\\bf X} = {1 \\over 2}\\left[\\matrix{s_1 & s_2 \\cr -s_2^* & "
         "s_1^*}\\right]\""),
        "matrix = \"G = @(s) [s(1) s(2); -s*(2) s*(1)];\"",
        "matrix = \"return np.array([[s0, s1], [-s1.conj(), s0.conj()]])\"",
        "matrix = \"X[s1_, s2_] := {{s1, s2}, {-s2\\[Conjugate], s1\\[Conjugate]}}\"",
        ("matrix = \"\\setlength{\\arraycolsep}{2pt} \\pmatrix{\\color{red} s_1 & s_2 \\cr -s_2^* "
         "& "
         "s_1^*}\""),
        "matrix = \"s1, s2; -s2*, s1*\"",
        "matrix = \"s_1 & s_2 \\\\ -s_2^* & s_1^*\"",
        "matrix = \"[s1 s2\"\n\"-s2* s1*]\"",
        "matrix = \"\"\"\n[s1 s2\n-s2* s1*]\n\"\"\"",
        "matrix = \"\\\\begin{bmatrix} s_1 & s_2 \\\\\\\\ -s_2^* & s_1^* \\\\end{bmatrix}\"",
        ("matrix = \"\\begin{equation}\\label{eq:1}\n\\mathbf{X}(s_1, s_2) = \\frac{1}{2}\\cdot"
         "\\begin{bmatrix} s_1 & s_2 \\\\ -s_2^* & s_1^* \\end{bmatrix}.\n\\end{equation}\""),
        ("matrix = \"\\[ \\mathcal{G}_2 \\triangleq \\begin{pmatrix} s_1 & s_2 \\\\ -s_2^* & s_1^* "
         "\\end{pmatrix}, \\]\""),
        "rows = time; matrix = ((s1, \"-s2*\"), (s2, \"s1'\"))",
        "rows = antennas; matrix = ((\"s_{1}\", \"\\frac{2 s_{2}}{2}\"), (\"-s_{2}^{*}\", s1^*))",
    };
    for (size_t i = 0; i < STBC_COUNT(groups); i++)
        assert_code(groups[i], "name = alamouti");
}

TEST(entries_mean_what_the_paper_means)
{
    static const char *const cases[][2] = {
        {"(-s1 - s1* + s2 - s2*)/2 + s1", "(-s1 - conj(s1) + s2 - conj(s2))/2 + s1"},
        {"s1* - 2j*s2", "conj(s1) - 2j*s2"},
        {"s1*-2 + s2", "-2*s1 + s2"},
        {"j s1*/2 + (s1 + j s2)*", "0.5j*conj(s1) + conj(s1) - j*conj(s2)"},
        {"js_1 + rs_2 + jrs_1^*", "j*s1 + r*s2 + j*r*conj(s1)"},
        {"e^{j\\theta}s_1 + e^{j2\\pi/7} s_2", "exp(0.3j)*s1 + exp(2j*pi/7)*s2"},
        {"\\cos\\theta\\, s_1 + j\\sin\\theta_1 s_2", "cos(0.3)*s1 + j*sin(0.7)*s2"},
        {"\\theta^2js_1 + \\sqrt[4]{5}s_2", "0.09j*s1 + 5^0.25*s2"},
        {"\\bar{\\theta}s_1 + \\overline{s_1 + js_2}", "9*s1 + conj(s1) - j*conj(s2)"},
        {"\\frac{s_1^*}{\\sqrt2} + \\varphi\\left(s_2\\right)", "conj(s1)/sqrt(2) + 5*s2"},
        {"s^*_1 + s_2e^{j\\theta} + s^{*}_{2}\\cos\\theta", "s1' + s2*exp(0.3j) + s2'*cos(0.3)"},
        {"θs1 + e^(jθ) s2", "0.3*s1 + exp(0.3j)*s2"},
        {"x_1 + x(1) + s2.real", "4*s1 + re(s2)"},
        {"s_{1R} + js_{2,I} + 2s_1^I + s_{R2}", "re(s1) + j*im(s2) + 2*im(s1) + re(s2)"},
        {"x_{1I} + js_{2Q}", "2*re(s1) + j*im(s2)"},
        {"s1_re + s2_im", "re(s1) + im(s2)"},
        {"\\mathcal{I}(s_1) + \\mathfrak{R}(s_2)", "im(s1) + re(s2)"},
        {"{s_1 + s_2 \\over 1 + r} + 180^\\circ s_1", "(s1 + s2)/3 + pi*s1"},
    };
    for (size_t i = 0; i < STBC_COUNT(cases); i++) {
        char groups[2][512];
        for (int k = 0; k < 2; k++)
            snprintf(groups[k], sizeof groups[k],
                     "let = { θ = 0.3; theta1 = 0.7; theta_bar = 9; phi = 5; r = 2; x1 = \"2 s1\" "
                     "}; matrix = ((\"%s\", s1, s2))",
                     cases[i][k]);
        assert_code(groups[0], groups[1]);
    }
    assert_code("let = { c = 2 }; matrix = \"[c s1, 0; s1 - s2, s2*]\"",
                "matrix = ((\"2*s1\", 0), (\"s1-s2\", \"conj(s2)\"))");
    assert_code("matrix = [s1* 0 s2* -s1*]", "matrix = ((s1^*, 0, s2^*, -s1^*))");
    assert_code("matrix = \"[s1 -\\cos(1)*s2]\"", "matrix = ((s1, -cos(1)*s2))");
    assert_code("matrix = j*[s1 s2]'", "matrix = [j*s1'; j*s2']");
    assert_code("matrix = {{1/2 s1, 1/2I s2 + s1}} // a row\n", "matrix = [s1/2, j*s2/2 + s1]");
    assert_code("matrix = ((\"s1(2)\", S2))", "matrix = [2*s1 s2]");
    assert_code("matrix = [x1; x2; x3]", "name = vblast; tx_antennas = 3");
}

#define MATRIX(text) "code = { let = { a = \"1+j\"; x1 = 2 }; matrix = \"" text "\"; };" REST

TEST(what_could_mean_two_things_is_refused)
{
    static const refusal cases[] = {
        {MATRIX("[s1 -s2, s2]"), 1, "one entry or two", NULL},
        {MATRIX("s_1/x_1a & s_1"), 1, "ambiguous", NULL},
        {MATRIX("[s1 x2]"), 1, "both s and x", NULL},
        {MATRIX("s_1(1) & s_2(2)"), 1, "an index or a factor", NULL},
        {MATRIX("[a*s1 A*s2]"), 1, "spelt another way", NULL},
        {MATRIX("[s1 s2; S2 s1]"), 1, "spelt another way", NULL},
        {MATRIX("s_1 + s_{2I} & s_2"), 1, "could be either", NULL},
        {MATRIX("s_{1R} + s_{2I} & s_{1Q}"), 1, "could be either", NULL},
        {MATRIX("s_{1,2} & s_1"), 1, "only letters and digits", NULL},
        {MATRIX("s_1'^* & s_2"), 1, "a prime before", NULL},
        {MATRIX("(\\sqrt{3}/2i) s_1 & s_2"), 1, "ambiguous", NULL},
        {MATRIX("s_1 \\over 2 & s_2"), 1, "{a \\over b}", NULL},
        {"code = { matrix = {{s1, s2}} // Transpose\n};" REST, 1, "postfix", NULL},
        {MATRIX("[a'*s1 s2]"), 1, "need not be the complex conjugate", NULL},
        {MATRIX("\\bar{a} s_1 & s_2"), 1, "define a_bar in let", NULL},
        {MATRIX("[a* s1, s2*]"), 1, "a* b is ambiguous", NULL},
        {MATRIX("[[s1; s2], [s3; s4]]"), 1, "cannot hold matrices", NULL},
        {MATRIX("[[s1 + s2]/2, s2]"), 1, "cannot hold matrices", NULL},
        {MATRIX("[s1 s2] + [s3 s4]"), 1, "cannot be added", NULL},
        {MATRIX("[s1 s2] * [1 0; 0 1]"), 1, "cannot be added or multiplied", NULL},
        {MATRIX("[s1 s2]\n[s3 s4]"), 2, "expected one matrix", NULL},
        {MATRIX("1 + 2*[s1 s2]"), 1, "only a constant may multiply", NULL},
        {MATRIX("[s1 s2]/2 + 1"), 1, "only a constant may multiply", NULL},
        {MATRIX("a = 2; X = [s1 a*s2]"), 1, "expected one matrix", NULL},
        {MATRIX("\\begin{bmatrix} s_1 & \\\\\n & s_2 \\end{bmatrix}"), 1, "write 0", NULL},
        {MATRIX("\\begin{bmatrix}\n0,5 s_1 & s_2 \\end{bmatrix}"), 2, "with a point", NULL},
        {MATRIX("\\cos\\pi/4 s_1 & s_2"), 1, "in parentheses", NULL},
        {MATRIX("s_1 & \\dots & s_2"), 1, "\\dots is not understood", NULL},
        {MATRIX("\\begin{bmatrix} s_1 & s_2"), 1, "lacks its \\end", NULL},
        {MATRIX("[s1 s2\ns2 s1\ns1]"), 3, "ragged: row 3 has 1", NULL},
        {MATRIX("[s1 s2\ns2 b*s1]"), 2, "row 2, column 2, \"b*s1\": unknown name", NULL},
        {MATRIX("[s1 s2\n\ns2 1]"), 3, "row 2, column 2, \"1\": it is not linear", NULL},
        {MATRIX("[c0 c2]"), 1, "(s1 stands for c0)", NULL},
        {MATRIX("[s1 0 0 0 0 0 0 0 0]"), 1, "1 x 9", NULL},
        {"code = { let = { A = [s1 s2; s2 s1] }; matrix = [A A] };" REST, 1, "blocks out", NULL},
        {"code = { matrix = '[s1 s2; -s2'' s1'']' };", 1, "double quotes", NULL},
        {"code = { matrix = [s1; s2];\ntx_antennas = 1 };", 2, "rows = \"time\"", NULL},
        {"code = { matrix = [s1 s2;\ns2 s1];\n};\nseed = x;", 4, "seed needs", NULL},
        {"code = { matrix = [s1 s2]; symbols = real };" REST, 2, "real constellation", NULL},
    };
    assert_refusals(cases, STBC_COUNT(cases));
}

TEST(real_symbols_have_one_weight_each)
{
    assert_equivalent("code = { matrix = [x1; x2]; symbols = real }; modulation = bpsk; snr_db = 1",
                      NULL, "code = vblast; modulation = bpsk; snr_db = 1");
    campaign *plan =
        load("code = { matrix = [x1+j*x2 0]; symbols = real };" REST, "modulation=bpsk");
    stbc_complex codeword[2];
    stbc_code_encode(plan->curves->link.code, (stbc_complex[]){3, -1}, codeword);
    assert_true(codeword[0] == 3 - I && codeword[1] == 0);
    campaign_destroy(plan);
}

TEST(ranges_and_lists_read_alike_in_every_notation)
{
    static const char *const values[] = {
        "0:5:15",
        "0 : 5 : 17",
        "15:-5:0",
        "\"0:5:15\"",
        "[0:5:15]",
        "[0:5:10 15]",
        "[0 5 10 15]",
        "\"[0 5 10 15]\"",
        "[0; 5; 10; 15]",
        "linspace(0, 15, 4)",
        "np.linspace(0,15,num=4)",
        "np.arange(0, 16, 5)",
        "numpy.arange(0, 20, 5)",
        "range(0, 20, 5)",
        "Range[0, 15, 5]",
        "(0:3)*5",
        "10/2*(0:3)",
        "(2 + 3)*linspace(0, 3, 4)",
        "(0:5:15)'",
        "(1 - 1):5:15",
        "linspace(0, 30, 4) / 2",
        "np.array([0, 5, 10, 15])",
        "(arange(0, 10, 5), 10:5:15)",
    };
    static const char clean[] = "code = liu; modulation = qpsk; snr_db = [0, 5, 10, 15];";
    for (size_t i = 0; i < STBC_COUNT(values); i++) {
        char text[128];
        snprintf(text, sizeof text, "code = liu; snr_db = %s # dB\nmodulation = qpsk", values[i]);
        assert_equivalent(text, NULL, clean);
        snprintf(text, sizeof text, "snr_db=%s", values[i]);
        assert_equivalent(BASICS, text, clean);
    }
    assert_equivalent(BASICS "rx_antennas = 1:3;", NULL, BASICS "rx_antennas = [1, 2, 3];");
    assert_equivalent(BASICS "channel = { csi_error = logspace(-3, -1, 3) };", NULL,
                      BASICS "channel = { csi_error = [0.001, 0.01, 0.1] };");
    assert_equivalent(BASICS "channel = { tx_gain_db = [0 -3 -3 0] };", NULL,
                      BASICS "channel = { tx_gain_db = [0, -3, -3, 0] };");
    assert_code("let = { a = pi/8:pi/8:pi/4 }; matrix = [s1 a*s2]",
                "let = { a = [\"pi/8\", \"pi/4\"] }; matrix = [s1 a*s2]");
}

TEST(a_doubtful_range_is_refused)
{
    static const char *const cases[][2] = {
        {"snr_db=0:20:2", "from:step:to"},
        {"snr_db=arange(0, 2, 20)", "from, to, step"},
        {"snr_db=20:0", "never leads"},
        {"snr_db=0:1:2:3", "at most three"},
        {"snr_db=arange(0)", "empty"},
        {"snr_db=linspace(0, 20)", "how many"},
        {"snr_db=linspace(0, 20, 2.5)", "how many"},
        {"snr_db=linspace(0, 20, 5) + 2", "only a constant may multiply"},
        {"snr_db=0:1e-11:20", "limit of 100000"},
        {"snr_db=[0,5 1,5]", "decimal comma"},
        {"snr_db=[0 5; 10 15]", "takes no matrix"},
        {"rx_antennas=1:0.5:2", "whole number"},
    };
    for (size_t i = 0; i < STBC_COUNT(cases); i++)
        assert_refusals(&(refusal){BASICS, 0, cases[i][1], cases[i][0]}, 1);
}

TEST(snrs_that_round_together_count_against_the_limit)
{
    assert_refusals(&(refusal){BASICS "rx_antennas = 1:8;", 0, "limit of 100000 points",
                               "snr_db={from=0; to=9e-7; step=1e-11}"},
                    1);
}

TEST(points_read_alike_in_every_notation)
{
    static const char *const lists[] = {
        "[(-1-1j), (-1+1j), (1-1j), (1+1j)]",
        "[(-1,-1), (-1,1), (1,-1), (1,1)]",
        "[-1-1i -1+1i 1-1i 1+1i]/sqrt(2)",
        "[-1.-1.j -1.+1.j\n  1.-1.j  1.+1.j]",
        "[-1. -1.j -1. +1.j  1. -1.j  1. +1.j]",
        "np.array([-1-1j, -1+1j, 1-1j,\n 1+1j])",
        "[-1 -1; -1 1; 1 -1; 1 1]",
        "{-1 - I, -1 + I, 1 - I, 1 + I}",
        "\"-1 -1; -1 1; 1 -1; 1 1\"",
    };
    for (size_t i = 0; i < STBC_COUNT(lists); i++) {
        char override[128];
        snprintf(override, sizeof override, "modulation={ points = %s }", lists[i]);
        assert_equivalent(BASICS, override, BASICS);
    }
}

TEST(real_and_imaginary_points_in_turn_are_not_numpy_pairs)
{
    assert_equivalent(BASICS, "modulation={ points = [1 -1j 2 -2j] }",
                      "code = liu; snr_db = 10; modulation = { points = [1, -1j, 2, -2j] }");
}

static void write_table(const char *text)
{
    FILE *file = fopen("p.txt", "w");
    assert_true(file && fputs(text, file) >= 0 && fclose(file) == 0);
}

TEST(a_points_file_is_a_table_of_i_and_q)
{
    static const char text[] = "code = liu; snr_db = 10; modulation = { points_file = p.txt };";
    static const char *const tables[] = {
        "# I\tQ\n-1\t-1\n-1\t1\n1\t-1\n1\t1\n",
        "\"I\",\"Q\"\r\n-1,-1\r\n-1,1\r\n1,-1\r\n1,1",
        "Re;Im\n-0.7;-0.7\n-0.7;0.7\n0.7;-0.7\n0.7;0.7\n",
        "sep=;\nImaginary part;Real part\n-1;-1\n1;-1\n-1;1\n1;1\n",
        "```csv\nI Q\n-1 -1\n-1 1\n1 -1\n1 1\n```\n",
        " (-1-1j)\n (-1+1j)\n (1-1j)\n (1+1j)\n",
        "(-1,-1) (-1,1) (1,-1) (1,1)",
        "ans =\n\n  -1.0000 - 1.0000i\n  -1.0000 + 1.0000i\n 1.0000 - 1.0000i\n 1.0000 + 1.0000i\n",
    };
    for (size_t i = 0; i < STBC_COUNT(tables); i++) {
        write_table(tables[i]);
        assert_equivalent(text, NULL, BASICS);
    }
    static const char *const wrong[][2] = {
        {"0 -1 -1\n1 -1 1\n", "p.txt:1: the table has 3 columns"},
        {"I Q\n1 1\n1\n", "p.txt:3: the matrix is ragged"},
        {"\nlabel,I,Q\n0,1,1\n1,1,-1\n", "p.txt:2: the table has 3 columns"},
        {"I,Q\n1,\n-1,\n", "one is missing"},
        {"0,7 0,7\n0,7 -0,7\n", "decimal commas"},
        {"00 1\n01 -1\n10 3\n11 -3\n", "00 looks like a point's bits"},
        {"1 1j\n1 -1j\n", "row 1 is complex"},
        {"1 1\n1 -1\n-1 1\n", "not 3"},
        {"", "no entries"},
    };
    for (size_t i = 0; i < STBC_COUNT(wrong); i++) {
        write_table(wrong[i][0]);
        assert_refusals(&(refusal){text, 1, wrong[i][1], NULL}, 1);
    }
    assert_int_equal(unlink("p.txt"), 0);
}

TEST(ml_is_the_fast_decoder)
{
    assert_equivalent(BASICS "decoder = [\"ML\", \"zf\"];", NULL, BASICS "decoder = [fast, zf];");
}

TEST(commas_in_quotes_or_brackets_make_no_list_of_an_override)
{
    static const char *const labels[][2] = {{"label=\"a, b\"", "a, b"},
                                            {"label='a, \"b\"'", "a, \"b\""},
                                            {"label=\"\\\", b\"", "\", b"}};
    for (size_t i = 0; i < STBC_COUNT(labels); i++) {
        campaign *plan = load(BASICS, labels[i][0]);
        assert_string_equal(plan->curves->label, labels[i][1]);
        campaign_destroy(plan);
    }
    assert_equivalent("code = { matrix = ((s1)) };" REST, "code.matrix=2*[s1, s2; -s2', s1']",
                      "code = alamouti;" REST);
    assert_equivalent(BASICS, "code=\"liu\",\"ciod\"", "code = [liu, ciod];" REST);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(alamouti_reads_alike_in_every_notation_with_and_without_quotes),
        cmocka_unit_test(a_string_may_hold_more_than_the_matrix),
        cmocka_unit_test(entries_mean_what_the_paper_means),
        cmocka_unit_test(what_could_mean_two_things_is_refused),
        cmocka_unit_test(real_symbols_have_one_weight_each),
        cmocka_unit_test(ranges_and_lists_read_alike_in_every_notation),
        cmocka_unit_test(a_doubtful_range_is_refused),
        cmocka_unit_test(snrs_that_round_together_count_against_the_limit),
        cmocka_unit_test(points_read_alike_in_every_notation),
        cmocka_unit_test(real_and_imaginary_points_in_turn_are_not_numpy_pairs),
        cmocka_unit_test(a_points_file_is_a_table_of_i_and_q),
        cmocka_unit_test(ml_is_the_fast_decoder),
        cmocka_unit_test(commas_in_quotes_or_brackets_make_no_list_of_an_override),
    };
    return cmocka_run_group_tests(tests, enter_folder, leave_folder);
}
