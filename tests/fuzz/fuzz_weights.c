/* The first byte gives the shape and the manner, and the rest is the file. */
#include <string.h>

#include "fuzz.h"
#include "notation/text.h"
#include "spacetime/weights_file.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *text;
    if (size == 0 || stbc_text_decode(&text, (const char *)data + 1, size - 1, NULL) != STBC_OK)
        return 0;
    require(stbc_text_is_utf8(text) && !strchr(text, '\r'));
    stbc_code *code;
    stbc_error error = {""};
    const int rows = 1 + data[0] % STBC_MAX_TX, columns = 1 + data[0] / 8 % STBC_MAX_SLOTS;
    const stbc_weights_file file = {
        "own",        "file",  text,
        rows,         columns, data[0] & 64 ? STBC_ROWS_TIME : STBC_ROWS_UNSTATED,
        data[0] & 128};
    if (stbc_weights_file_parse(&code, &file, &error) == STBC_OK)
        require(code->tx_antennas == rows && code->time_slots == columns);
    else
        require(!code && strncmp(error.message, "file:", 5) == 0);
    stbc_code_destroy(code);
    free(text);
    return 0;
}
