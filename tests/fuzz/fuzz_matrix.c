/* The input is a pasted matrix, read as a code both ways round, as points and as a range. */
#include <math.h>

#include "fuzz.h"
#include "notation/points.h"
#include "notation/series.h"
#include "notation/text.h"
#include "spacetime/typed_code.h"

static void check_transposes(const stbc_code *a, const stbc_code *b)
{
    require(a->symbols == b->symbols && a->tx_antennas == b->time_slots &&
            a->time_slots == b->tx_antennas);
    for (int i = 0; i < 2 * a->symbols; i++)
        for (int r = 0; r < a->tx_antennas; r++)
            for (int c = 0; c < a->time_slots; c++)
                require(stbc_code_weight(a, i)[r * a->time_slots + c] ==
                        stbc_code_weight(b, i)[c * b->time_slots + r]);
}

static void read_as_code(const char *text)
{
    static const stbc_definition let[] = {{"theta", .number = 0.5}, {"a", .text = "1 + j"}};
    const int lines = stbc_text_line(text, text + strlen(text));
    stbc_code *codes[3];
    for (int way = 0; way < 3; way++) {
        const stbc_typed_code typed = {"own",
                                       text,
                                       let,
                                       STBC_COUNT(let),
                                       way == 1 ? STBC_ROWS_TIME : STBC_ROWS_ANTENNAS,
                                       .real_symbols = way == 2};
        stbc_typed_fault fault;
        stbc_error error = {""};
        if (stbc_code_create_typed(&codes[way], &typed, &fault, &error) != STBC_OK)
            require(!codes[way] && error.message[0] && fault.line >= 1 && fault.line <= lines);
    }
    if (codes[0] && codes[1])
        check_transposes(codes[0], codes[1]);
    for (int way = 0; way < 3; way++)
        stbc_code_destroy(codes[way]);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *text;
    if (stbc_text_decode(&text, (const char *)data, size, NULL) != STBC_OK)
        return 0;
    read_as_code(text);
    stbc_points points;
    if (stbc_points_read(&points, text, NULL) == STBC_OK)
        for (int i = 0; i < points.count && i < STBC_MAX_POINTS; i++)
            require(isfinite(creal(points.at[i])) && isfinite(cimag(points.at[i])));
    stbc_series series;
    if (stbc_series_is_written(text) && stbc_series_read(text, &series, NULL) == STBC_OK)
        require(series.count >= 1 && series.count == floor(series.count));
    free(text);
    return 0;
}
