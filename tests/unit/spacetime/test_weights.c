#include <stdio.h>

#include "dice.h"
#include "spacetime/weights_file.h"
#include "unit.h"

static stbc_status parse(stbc_code **code, int rows, int columns, const char *text,
                         stbc_error *error)
{
    const stbc_weights_file file = {"own", "w", text, rows, .time_slots = columns};
    return stbc_weights_file_parse(code, &file, error);
}

/* How a program prints a list of matrices: what opens, parts and closes each level. */
typedef struct {
    const char *list[3], *matrix[3], *row[3];
    const char *real, *plus, *minus, *unit;
} style;

static const style styles[] = {
    {{"{", " ,\n", "}"}, {"{", ",\n", "}"}, {"{", " , ", "}"}, "%g", " + ", " -\n ", " *I"},
    {{"(* A *)\n", "\n\n", ""}, {"{", ", ", "}"}, {"{", ", ", "}"}, "%.3f*^0", " + ", " - ", " I"},
    {{"", "\n", "\n"}, {"A(:,:,1) =\n\n", "\n", "\n"}, {"  ", "  ", ""}, "%.4f", " + ", " - ", "i"},
    {{"% A\n", "\n", ""}, {"A{2} = [", ";", "];"}, {"", " ", ""}, "%g", "+", "-", "i"},
    {{"", "\n", ""}, {"", "\n", ""}, {"", ",", ""}, "%e", "+", "-", "i"},
    {{"", "\n", ""}, {"", "\n", ""}, {"", "\n", ""}, "%g", "+", "-", "j"},
    {{"[", "\n\n", "]"}, {"[", "\n", "]"}, {"[", " ", "]"}, "%.3f", "  +", "  -", "j "},
    {{"array([", ",\n", "], dtype=complex64)"},
     {"[", ",\n", "]"},
     {"[", ",\n", "]"},
     "%.3e",
     "+",
     "-",
     "j"},
    {{"", "\n", ""},
     {"\\mathbf{A}_{1} = \\begin{bmatrix}", " \\\\\n", "\\end{bmatrix},"},
     {"", " & ", ""},
     "%g",
     " + ",
     " - ",
     "j"},
    {{"", "\n", ""}, {"[", "\n ", "]"}, {"[(", ") (", ")]"}, "%g", ",", ",-", ""},
    {{"# A\n", "\n", "\n"}, {"", "", ""}, {" (", ") (", ")"}, "%.18e", "+", "+-", "j"},
};

static void print_matrix(FILE *out, const style *as, const stbc_complex *entries, int rows,
                         int columns)
{
    for (int r = 0; r < rows; r++) {
        fputs(as->matrix[r > 0], out);
        for (int c = 0; c < columns; c++, entries++) {
            fputs(as->row[c > 0], out);
            fprintf(out, as->real, creal(*entries));
            fputs(cimag(*entries) < 0 ? as->minus : as->plus, out);
            fprintf(out, as->real, fabs(cimag(*entries)));
            fputs(as->unit, out);
        }
        fputs(as->row[2], out);
    }
    fputs(as->matrix[2], out);
}

TEST(random_codes_survive_every_style)
{
    static char text[1 << 17];
    static stbc_complex weights[STBC_MAX_REALS * STBC_MAX_TX * STBC_MAX_SLOTS];
    for (size_t trial = 0; trial < 20 * STBC_COUNT(styles); trial++) {
        const style *as = &styles[trial % STBC_COUNT(styles)];
        const int rows = 1 + (int)roll(STBC_MAX_TX), columns = 2 + (int)roll(STBC_MAX_SLOTS - 1);
        const int size = rows * columns,
                  symbols = 1 + (int)roll((size_t)fmin(size - 1, STBC_MAX_SYMBOLS));
        for (int i = 0; i < 2 * symbols * size; i++)
            weights[i] = roll_complex();
        FILE *out = fmemopen(text, sizeof text, "w");
        for (int i = 0; i < 2 * symbols; i++) {
            fputs(as->list[i > 0], out);
            print_matrix(out, as, weights + i * size, rows, columns);
        }
        fputs(as->list[2], out);
        assert_int_equal(fclose(out), 0);

        stbc_code *code;
        stbc_error error;
        const bool matrix_per_line = as == &styles[STBC_COUNT(styles) - 1];
        if (matrix_per_line && 2 * symbols == rows) {
            assert_refused(parse(&code, rows, columns, text, &error), "side by side");
            continue;
        }
        assert_ok(parse(&code, rows, columns, text, &error));
        assert_int_equal(code->symbols, symbols);
        for (int i = 0; i < 2 * symbols * size; i++)
            assert_true(code->weights[i] == weights[i]);
        stbc_code_destroy(code);
    }
}

TEST(short_forms_give_the_same_entries)
{
    static const char *const texts[] = {
        "[1 -1i]\n[i 0]",
        "1 -j\nj 0\n",
        "{{1, 0-I}} {{Sqrt[-1], 0}}",
        "1, −i; i, 0",
        "[[1, -1j], [1j, 0]]",
        "[np.complex128(1+0j), (-0-1j), 1j, 0j]",
        "{1 -I} {I 0} // flat",
        "1;-i\ni;0",
        "1,-i\n,\ni,0",
        "[1; -i] [i; 0]",
        "1\nj^*\nj\n0",
        "(1,0) (0,-1)\n(0,1) (0,0)",
        "{{Complex[1, 0], complex(0, -1)}, {(0, 1), 0}}",
        "A = 1/2 * [2 -2i];\nB = j*[1 0];",
        "[2 -2i]/2, -[-i 0]",
        "2 {1/Sqrt[4] {{1, -I}},\n I {{1/2, 0}}}",
        "A(:,:,1) =\n 1.0e-01 *\n\n 10 -10i\nA(:,:,2) =\n i 0",
        "np.sqrt(4) * np.array([[0.5, -0.5j]])\nnp.array([[2j, 0]]) / 2",
        "\"1\",\"0 - I\",\n\"I\",\"0\",\n",
    };
    for (size_t i = 0; i < STBC_COUNT(texts); i++) {
        stbc_code *code;
        stbc_error error;
        assert_ok(parse(&code, 1, 2, texts[i], &error));
        const stbc_complex *w = code->weights;
        assert_true(code->symbols == 1 && w[0] == 1 && w[1] == -I && w[2] == I && w[3] == 0);
        stbc_code_destroy(code);
    }
}

TEST(every_a_and_then_every_b_are_paired_by_their_headings)
{
    static const char *const texts[] = {
        "A1 = [1 0]\nB1 = [i 0]\nA2 = [0 2]\nB2 = [0 2i]",
        "A(:,:,1) =\n1 0\nA(:,:,2) =\n0 2\nB(:,:,1) =\ni 0\nB(:,:,2) =\n0 2i",
        "A1\n1 0\nA2:\n0 2\nB2: [0 2i]\nB1\ni 0\n",
        "B_2 = [0 2i]; B_1 = [i 0]; A_1 = [1 0]; A_2 = [0 2];",
        "A = {{{1, 0}}, {{0, 2}}}\nB = I {{{1, 0}}, {{0, 2}}}",
    };
    const stbc_complex expected[] = {1, 0, I, 0, 0, 2, 0, 2 * I};
    for (size_t i = 0; i < STBC_COUNT(texts); i++) {
        stbc_code *code;
        stbc_error error;
        assert_ok(parse(&code, 1, 2, texts[i], &error));
        for (size_t e = 0; e < STBC_COUNT(expected); e++)
            assert_true(code->weights[e] == expected[e]);
        stbc_code_destroy(code);
    }
}

TEST(rows_may_be_time_slots_and_symbols_real)
{
    const stbc_weights_file file = {"own", "w", "[1 2; 3 4; 5 6]", 2, 3, .rows = STBC_ROWS_TIME};
    stbc_code *code;
    stbc_error error;
    assert_ok(stbc_weights_file_parse(&code, &file, &error));
    assert_true(code->real_symbols && code->symbols == 1 && code->tx_antennas == 2);
    const double expected[] = {1, 3, 5, 2, 4, 6};
    for (size_t e = 0; e < STBC_COUNT(expected); e++)
        assert_true(code->weights[e] == expected[e]);
    stbc_code_destroy(code);
}

TEST(a_wrong_file_is_refused_at_its_line)
{
    static const char *const cases[][2] = {
        {"", "w:1: the file ends after 0 entries"},
        {"1 0\n0 1\ni 0\n\n", "w:3: the file ends after 6 entries"},
        {"1 0\n0 1\ni x\n0 -i", "w:3: matrix 2, row 1, column 2, \"x\": unknown name"},
        {"1 0\n0 1 i\n0\n0 -i", "w:2: the row or matrix that ends here has 3"},
        {"[1 0 0; 1]\n[i 0; 0 -i]", "w:1: the row or matrix that ends here has 3"},
        {"{{1,0,0,1},{i,0,0,i},{0,1,1,0},{0,i,i,0}}\n{{1,0,0,2}}",
         "w:1: the row or matrix that ends here has 16"},
        {"0,5 0\n0 1\ni 0\n0 -i", "w:1: it seems to hold decimal commas"},
        {"0,5;1,0\n0,2;0,5\n", "w:1: it seems to hold decimal commas"},
        {"[1 0; 0 1]\n[2 0; 0 2]", "w:2: the weights are linearly dependent"},
        {"[1 0; 0 1]\n\n[0 0; 0 0]", "w:3: the imaginary part of s1 is unused"},
        {"[1 0; 0 1]\n[i 0; 0 -i", "w:2: the bracket opened here is never closed"},
        {"1,\n0,\n0,\n1,\n", "w:1: an entry is missing"},
        {"[1, 0; 0,, 1]", "w:1: an entry is missing"},
        {"[1 0; 0 1}", "w:1: \"}\" matches no bracket"},
        {"[1 0; 0 1] [i 0; 0 i]\n(* [0 1; 1 0]", "w:2: the comment"},
        {"1.0e+03 *\n1 0\n0 1\ni 0\n0 -i", "w:1: a factor needs one matrix"},
        {"A =\n1 0\nB =\n0 1\nC =\ni 0\nD =\n0 -i", "w:3: this heading follows 2 entries"},
        {"1,0,i,0\n0,1,0,-i", "w:1: each line could be one matrix"},
        {"[1 0; 0 1] - [0 1; 1 0]", "w:1: matrices cannot be added"},
        {"[1 0; 0 1]\n[0 i; 1 0]'", "w:2: only a single, whole matrix"},
        {"A1 = [1 0; 0 1]\nB1 = [1 0; 0 1]", "write j* before each B"},
        {"[1 0; 0 1] [i 0; 0 i] [2 0; 0 2]", "3 matrices are one too few"},
        {"[1; 0] [0; 1] [i; 0] [0; i]", "w:1: a column in brackets"},
        {"[1 ... 0]", "w:1: matrix 1, row 1, column 2"},
    };
    for (size_t i = 0; i < STBC_COUNT(cases); i++) {
        stbc_code *code;
        stbc_error error;
        assert_refused(parse(&code, 2, 2, cases[i][0], &error), cases[i][1]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_codes_survive_every_style),
        cmocka_unit_test(short_forms_give_the_same_entries),
        cmocka_unit_test(every_a_and_then_every_b_are_paired_by_their_headings),
        cmocka_unit_test(rows_may_be_time_slots_and_symbols_real),
        cmocka_unit_test(a_wrong_file_is_refused_at_its_line),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
