/* Whatever is accepted can be encoded, and its codeword decodes to itself. */
#include <string.h>

#include "fuzz.h"
#include "notation/text.h"
#include "outer/outer.h"

static void use(stbc_parity *parity)
{
    const int n = parity->columns, k = n - parity->rank;
    const stbc_outer_spec spec = {STBC_OUTER_ALIST, k, n, STBC_MIN_SUM, STBC_LAYERED, 1, parity};
    static uint8_t ones[STBC_PARITY_MAX_SIDE], bits[STBC_PARITY_MAX_SIDE];
    static float llrs[STBC_PARITY_MAX_SIDE];
    stbc_outer *outer;
    require(stbc_outer_create(&outer, &spec, STBC_SIMD_PORTABLE, NULL) == STBC_OK);
    stbc_outer_encode(outer, memset(ones, 1, (size_t)k), bits);
    for (int i = 0; i < n; i++)
        llrs[i] = bits[i] ? -9 : 9;
    stbc_outer_result result;
    stbc_outer_decode(outer, 1, llrs, bits, &result, NULL);
    require(result.satisfied && memcmp(bits, ones, (size_t)k) == 0);
    stbc_outer_destroy(outer);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *text;
    if (stbc_text_decode(&text, (const char *)data, size, NULL) != STBC_OK)
        return 0;
    stbc_parity *parity;
    stbc_error error = {""};
    if (stbc_parity_parse(&parity, text, "file", &error) == STBC_OK)
        use(parity);
    else
        require(!parity && strncmp(error.message, "file:", 5) == 0);
    free(parity);
    free(text);
    return 0;
}
