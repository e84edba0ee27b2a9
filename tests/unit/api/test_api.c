/* The public calls that Python stands on, here also under the sanitizers. */
#include <math.h>
#include <string.h>

#include <stbc/stbc.h>

#include "base/common.h"
#include "base/generic.h"
#include "unit.h"

enum { FRAMES = 150, ENTRIES = 4, SYMBOLS = 2, BITS = 3 };

static stbc_code *typed_code(void)
{
    stbc_code *code;
    const stbc_let let[] = {{"u", "s2"}};
    assert_int_equal(stbc_code_create_text(&code, "mine", "[s1 u; -u' s1']", let, 1, 0, NULL),
                     STBC_OK);
    return code;
}

TEST(a_batch_decides_as_single_frames_do_and_its_llrs_agree)
{
    stbc_code *code = typed_code();
    stbc_constellation *psk;
    stbc_decoder *single;
    stbc_receiver *receiver;
    assert_int_equal(stbc_constellation_create_builtin(&psk, "8psk", NULL), STBC_OK);
    assert_int_equal(stbc_decoder_create(&single, STBC_DECODER_EXHAUSTIVE, code, psk, 2, NULL),
                     STBC_OK);
    assert_int_equal(stbc_receiver_create(&receiver, "ml", 0, code, psk, 2, NULL), STBC_OK);

    stbc_complex h[FRAMES * ENTRIES], y[FRAMES * ENTRIES];
    for (int i = 0; i < FRAMES * ENTRIES; i++) {
        h[i] = stbc_cartesian(stbc_generic_number(0, i), stbc_generic_number(1, i));
        y[i] = stbc_cartesian(stbc_generic_number(2, i), stbc_generic_number(3, i));
    }
    const stbc_frames frames = {FRAMES, h, y, .noise_variance = 0.5};
    uint8_t labels[FRAMES * SYMBOLS], expected[FRAMES * SYMBOLS];
    double llrs[FRAMES * SYMBOLS * BITS];
    assert_int_equal(stbc_receiver_decode(receiver, &frames, labels, NULL), STBC_OK);
    assert_int_equal(stbc_receiver_llr(receiver, &frames, INFINITY, llrs, NULL), STBC_OK);
    for (int f = 0; f < FRAMES; f++)
        assert_int_equal(stbc_decoder_decode(single, h + f * ENTRIES, y + f * ENTRIES,
                                             expected + f * SYMBOLS, NULL),
                         STBC_OK);
    assert_memory_equal(labels, expected, sizeof labels);
    for (int i = 0; i < FRAMES * SYMBOLS * BITS; i++)
        assert_int_equal(llrs[i] < 0, labels[i / BITS] >> (BITS - 1 - i % BITS) & 1);

    stbc_error error;
    y[100 * ENTRIES] = NAN;
    assert_int_equal(stbc_receiver_decode(receiver, &frames, labels, &error), STBC_ERROR_INPUT);
    assert_non_null(strstr(error.message, "frame 100"));
    stbc_receiver_destroy(receiver);
    assert_int_equal(stbc_receiver_create(&receiver, "fast", 0, code, psk, 9, NULL),
                     STBC_ERROR_INPUT);
    assert_null(receiver);
    stbc_decoder_destroy(single);
    stbc_constellation_destroy(psk);
    stbc_code_destroy(code);
}

TEST(an_inspection_outlives_its_code)
{
    stbc_code *code = typed_code();
    stbc_constellation *qpsk;
    stbc_inspection *found;
    assert_int_equal(stbc_constellation_create_builtin(&qpsk, "qpsk", NULL), STBC_OK);
    assert_int_equal(stbc_inspection_create(&found, code, qpsk, 0, 0, NULL), STBC_OK);
    stbc_constellation_destroy(qpsk);
    stbc_code_destroy(code);
    assert_true(fabs(stbc_inspection_number(found, "min_det") - 16) < 1e-9);
    assert_true(stbc_inspection_number(found, "min_det_exact") == 1);
    assert_true(isnan(stbc_inspection_number(found, "code")));
    assert_non_null(strstr(stbc_inspection_json(found), "\"code\": \"mine\""));
    stbc_inspection_destroy(found);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_batch_decides_as_single_frames_do_and_its_llrs_agree),
        cmocka_unit_test(an_inspection_outlives_its_code),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
