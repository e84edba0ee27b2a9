#include "unit.h"

#include "dice.h"
#include "outer/textbook.h"

#define HEAD "7 3\n3 4\n2 2 2 3 1 1 1\n4 4 4\n"
#define COLUMNS "1 2\n1 3\n2 3\n1 2 3\n1\n2\n3\n"
#define ROWS "1 2 4 5\n1 3 4 6\n2 3 4 7\n"

typedef const int32_t (*entry_list)[2];

static stbc_error error;
static stbc_parity *parity;
static int32_t entries[400000][2];

static stbc_status parse(const char *text)
{
    free(parity);
    return stbc_parity_parse(&parity, text, "h.alist", &error);
}

static stbc_status create(int rows, int columns, int ones)
{
    free(parity);
    return stbc_parity_create(&parity, rows, columns, STBC_PARITY_FIND_RANK, ones,
                              (entry_list)entries, &error);
}

static int add_entry(int ones, int row, int column)
{
    entries[ones][0] = row;
    entries[ones][1] = column;
    return ones + 1;
}

static stbc_outer_spec spec_of_parity(void)
{
    stbc_outer_spec spec =
        default_spec(STBC_OUTER_ALIST, parity->columns - parity->rank, parity->columns);
    spec.parity = parity;
    return spec;
}

/* A batch of codewords meets the checks, and gives its information back. */
static void assert_code_works(stbc_outer_spec spec, double ebn0_db)
{
    bpsk link = bpsk_open(spec, 0);
    bpsk_send(&link, ebn0_db);
    assert_int_equal(link.counts.errors, 0);
    for (int b = 0; b < link.batch; b++) {
        assert_true(link.results[b].satisfied);
        for (int i = 0, sum = 0; i < parity->ones; i++) {
            sum ^= link.sent[b * link.n + parity->entries[i][1]];
            if (i + 1 == parity->ones || parity->entries[i + 1][0] != parity->entries[i][0])
                assert_int_equal(sum, 0);
        }
    }
    bpsk_close(&link);
}

TEST(a_matrix_reads_alike_however_it_is_written)
{
    static const int32_t hamming[][2] = {{0, 0}, {0, 1}, {0, 3}, {0, 4}, {1, 0}, {1, 2},
                                         {1, 3}, {1, 5}, {2, 1}, {2, 2}, {2, 3}, {2, 6}};
    static const char *const texts[] = {
        HEAD COLUMNS ROWS,
        HEAD "1 2 0\n1 3 0\n2 3 0\n1 2 3\n1 0 0\n2 0 0\n3 0 0\n" ROWS "\n\n",
        "# Hamming\n 7\t3 % n, m\n\n3,4\n2 2 2 3\n1 1 1\n4.0 4.0 4.000e+00\n" COLUMNS
        "5 4 2 1 1 3 4 6 2 3 4 7",
    };
    for (size_t i = 0; i < STBC_COUNT(texts); i++) {
        assert_ok(parse(texts[i]));
        assert_true(parity->rows == 3 && parity->columns == 7 && parity->rank == 3);
        assert_int_equal(stbc_parity_bytes(parity), sizeof *parity + sizeof hamming);
        assert_memory_equal(parity->entries, hamming, sizeof hamming);
    }
}

TEST(a_fault_is_named_with_its_line)
{
    static const char *const cases[][2] = {
        {"", "h.alist:1: the file ends before the number of columns"},
        {"\nH = [1 0]", "h.alist:2: \"H\" stands in place of the number of columns"},
        {"7 0", "the number of rows is 0"},
        {"1 1 0 1 1 0 0\n1 0 1 1 0 1 0\n", "h.alist:1: "},
        {"7 3 64\n3 4\n", "h.alist:1: a third number here gives the field"},
        {"7 3\n3 4\n2 2 2.5", "h.alist:3: \"2.5\" stands in place of the weight of column 3"},
        {"7 3\n3 4\n2 9", "column 2 has the weight 9, but there are 3 rows"},
        {"7 3\n3 4\n2 2 2 3 1 1 1\n4 4 3\n",
         "h.alist:4: the weights of the 7 columns add up to 12"},
        {HEAD "1 4\n", "h.alist:5: column 1, of weight 2, lists row 4, but rows count from 1 to 3"},
        {HEAD "1 0\n", "lists row 0"},
        {HEAD "1 2\n3 3\n", "h.alist:6: column 2 lists row 3 twice"},
        {HEAD COLUMNS "1 2 4 6\n", "h.alist:12: row 1 lists column 6, but that column does not"},
        {HEAD COLUMNS "1 2 4 5\n", "h.alist:12: the file ends before a column of row 2"},
        {HEAD COLUMNS ROWS "1\n", "h.alist:15: the file goes on"},
        {"3 7\n4 3\n4 4 4\n2 2 2 3 1 1 1\n" ROWS COLUMNS, "transposed?"},
    };
    for (size_t i = 0; i < STBC_COUNT(cases); i++) {
        assert_refused(parse(cases[i][0]), cases[i][1]);
        assert_null(parity);
    }
}

TEST(stored_entries_are_checked)
{
    add_entry(add_entry(0, 1, 2), 1, 2);
    assert_refused(create(2, 3, 2), "(1, 2) is given twice");
    assert_refused(create(2, 2, 1), "lies outside");
    assert_refused(create(2, 3, -1), "has -1 ones");
    assert_refused(create(INT32_MAX, 3, 1), "each must be from 1");
}

static int plain_rank(uint64_t *rows, int count)
{
    int rank = 0;
    for (int i = 0; i < count; i++) {
        rank += rows[i] != 0;
        for (int j = i + 1; j < count; j++)
            rows[j] ^= rows[j] & rows[i] & -rows[i] ? rows[i] : 0;
    }
    return rank;
}

TEST(a_wrong_rank_is_refused_before_any_block_is_coded)
{
    static const int32_t twice[][2] = {{0, 0}, {0, 1}, {1, 0}, {1, 1}};
    stbc_outer_spec spec = default_spec(STBC_OUTER_ALIST, 1, 3);
    assert_ok(stbc_parity_create(&spec.parity, 2, 3, 2, 4, twice, &error));
    stbc_outer *outer;
    assert_refused(stbc_outer_create(&outer, &spec, stbc_simd_best(), &error), "k = 2, not 1");
    free(spec.parity);
}

/* With empty, repeated and dependent rows, and empty columns. */
TEST(any_small_matrix_has_its_rank_and_works_with_every_decoder)
{
    for (int trial = 0; trial < 200; trial++) {
        const int columns = 2 + (int)roll(63), count = 1 + (int)roll(100);
        const int independent = 1 + (int)roll(columns - 1), sparsity = 2 + (int)roll(12);
        uint64_t rows[100] = {1};
        int ones = 0;
        for (int r = 0; r < count; r++)
            for (int c = 0; c < columns; c++) {
                if (r == 0 || r < independent)
                    rows[r] |= (uint64_t)(roll(sparsity) == 0) << c;
                else if (c < 3)
                    rows[r] ^= rows[roll(r)];
            }
        for (int i = 0; i < count * columns; i++)
            if (rows[i / columns] >> i % columns & 1)
                ones = add_entry(ones, i / columns, i % columns);
        assert_ok(create(count, columns, ones));
        assert_int_equal(parity->rank, plain_rank(rows, count));
        stbc_outer_spec spec = spec_of_parity();
        spec.algorithm = trial % 2;
        spec.schedule = trial / 2 % 2;
        assert_code_works(spec, 40);
    }
}

/* All of the first column's messages agree, and are at their limit. */
TEST(the_heaviest_columns_do_not_overflow)
{
    int ones = 0;
    for (int row = 0; row < STBC_PARITY_MAX_WEIGHT + 1; row++)
        ones = add_entry(add_entry(ones, row, 0), row, row + 1);
    assert_refused(create(STBC_PARITY_MAX_WEIGHT + 1, 300, ones), "a column has 256 ones");
    assert_ok(create(STBC_PARITY_MAX_WEIGHT, 300, ones - 2));
    assert_code_works(spec_of_parity(), 40);
}

/* Each of Gallager's three bands adds up to all ones, so two checks are redundant. */
TEST(a_long_random_code_without_full_rank_corrects_errors)
{
    enum { N = 24000 };
    static int order[N];
    int ones = 0;
    for (int band = 0; band < 3; band++) {
        for (int i = 0; i < N; i++) {
            const size_t j = roll(i + 1);
            order[i] = order[j];
            order[j] = i;
        }
        for (int i = 0; i < N; i++)
            ones = add_entry(ones, (band * N + i) / 6, order[i]);
    }
    assert_ok(create(N / 2, N, ones));
    assert_int_equal(parity->rank, N / 2 - 2);
    assert_code_works(spec_of_parity(), 2);
}

TEST(a_standards_matrix_gives_the_standards_results)
{
    const stbc_outer_spec specs[] = {default_spec(STBC_OUTER_WIFI, 972, 1944),
                                     default_spec(STBC_OUTER_DVB_T2, 7200, 16200)};
    for (size_t i = 0; i < STBC_COUNT(specs); i++) {
        stbc_graph graph = graph_of(specs[i]);
        int ones = 0;
        for (int c = 0; c < graph.checks; c++)
            while (ones < graph.starts[c + 1])
                ones = add_entry(ones, c, graph.edges[ones]);
        assert_ok(create(graph.checks, graph.n, ones));
        bpsk links[] = {bpsk_open(specs[i], 0), bpsk_open(spec_of_parity(), 0)};
        bpsk_send(&links[0], 1);
        bpsk_send(&links[1], 1);
        assert_memory_equal(links[0].sent, links[1].sent, links[0].batch * graph.n);
        assert_memory_equal(links[0].decided, links[1].decided, links[0].batch * graph.k);
        bpsk_close(&links[0]);
        bpsk_close(&links[1]);
        stbc_graph_release(&graph);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_matrix_reads_alike_however_it_is_written),
        cmocka_unit_test(a_fault_is_named_with_its_line),
        cmocka_unit_test(stored_entries_are_checked),
        cmocka_unit_test(a_wrong_rank_is_refused_before_any_block_is_coded),
        cmocka_unit_test(any_small_matrix_has_its_rank_and_works_with_every_decoder),
        cmocka_unit_test(the_heaviest_columns_do_not_overflow),
        cmocka_unit_test(a_long_random_code_without_full_rank_corrects_errors),
        cmocka_unit_test(a_standards_matrix_gives_the_standards_results),
    };
    const int failed = cmocka_run_group_tests(tests, NULL, NULL);
    free(parity);
    return failed;
}
