#include "inspect/notes.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "spacetime/basis.h"
#include "spacetime/builtin_codes.h"

void stbc_notes_add(stbc_notes *notes, const char *kind, const char *subject, const char *format,
                    ...)
{
    char topic[sizeof notes->list[0].topic];
    snprintf(topic, sizeof topic, "%s %s", kind, subject);
    for (size_t i = 0; i < notes->count; i++)
        if (strcmp(notes->list[i].topic, topic) == 0)
            return;
    if (notes->count == STBC_MOST_NOTES)
        return;
    memcpy(notes->list[notes->count].topic, topic, sizeof topic);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(notes->list[notes->count++].text, STBC_NOTE_SIZE, format, arguments);
    va_end(arguments);
}

/* Whether the rows span all the slots; each row goes in with j times itself. */
static bool spans_slots(const stbc_code *code, const stbc_complex *matrix, double negligible)
{
    const int slots = code->time_slots;
    stbc_complex basis[(2 * STBC_MAX_SLOTS + 1) * STBC_MAX_SLOTS];
    int reals = 0;
    for (int turn = 0; turn < 2 * code->tx_antennas; turn++) {
        stbc_complex row[STBC_MAX_SLOTS];
        for (int t = 0; t < slots; t++) {
            const stbc_complex entry = matrix[turn / 2 * slots + t];
            row[t] = cabs(entry) < negligible ? 0 : turn % 2 ? I * entry : entry;
        }
        reals += reals < 2 * slots && stbc_basis_extend(basis, reals, slots, row);
    }
    return reals == 2 * slots;
}

/* Whether some antennas share no symbol with the others, as in spatial multiplexing. */
static bool has_separate_layers(const stbc_code *code, double negligible)
{
    uint32_t symbols[STBC_MAX_TX] = {0};
    for (int i = 0; i < 2 * code->symbols; i++)
        for (int e = 0; e < code->tx_antennas * code->time_slots; e++)
            if (cabs(stbc_code_weight(code, i)[e]) >= negligible && !(code->real_symbols && i % 2))
                symbols[e / code->time_slots] |= 1U << i / 2;
    uint32_t layer = 1;
    for (int pass = 0; pass < code->tx_antennas; pass++)
        for (int antenna = 0; antenna < code->tx_antennas; antenna++)
            layer |= symbols[antenna] & layer ? symbols[antenna] : 0;
    return layer != (1U << code->symbols) - 1;
}

/* With fewer slots than antennas, a code cannot have full rank. Its transpose cannot either, unless
 * an error in any one real symbol has. */
static bool looks_transposed(const stbc_code *code)
{
    const double negligible = 1e-9 / stbc_code_unit_scale(code);
    if (code->tx_antennas <= code->time_slots || code->time_slots == 1 ||
        has_separate_layers(code, negligible))
        return false;
    for (int i = 0; i < 2 * code->symbols; i += 1 + code->real_symbols)
        if (!spans_slots(code, stbc_code_weight(code, i), negligible))
            return false;
    return true;
}

static bool has_real_weights(const stbc_code *code)
{
    for (int e = 0; e < 2 * code->symbols * code->tx_antennas * code->time_slots; e++)
        if (cimag(code->weights[e]) != 0)
            return false;
    return true;
}

void stbc_notes_on_code(stbc_notes *notes, const stbc_code *code)
{
    const stbc_code_reading *reading = &code->reading;
    const char *name = code->name;
    if (reading->rows_assumed && looks_transposed(code))
        stbc_notes_add(notes, "rows", name,
                       "code \"%s\" is read as %d antennas and %d time slots, but only its "
                       "transpose can have full rank. If its rows are time slots, set rows = "
                       "\"time\" in its group; if not, set rows = \"antennas\"",
                       name, code->tx_antennas, code->time_slots);
    if (reading->from_weights && !code->real_symbols && has_real_weights(code))
        stbc_notes_add(notes, "real", name,
                       "all weights of code \"%s\" are real, and it is read as the sum of Re(s) A "
                       "+ Im(s) B. If it is the sum of Re(s) A + j Im(s) B, write j* before each "
                       "B; if each matrix has a real symbol of its own, set symbols = \"real\"",
                       name);
    if (reading->odd_count)
        stbc_notes_add(notes, "odd", name,
                       "code \"%s\" has an odd number of weight matrices, and is read as %d real "
                       "symbols. If no matrix is missing, set symbols = \"real\" in its group",
                       name, code->symbols);
    if (reading->unpaired_halves)
        stbc_notes_add(notes, "pairing", name,
                       "the weights of code \"%s\" are read in the order Re s1, Im s1, Re s2, ..., "
                       "but their headings name two halves. If those are the real and the "
                       "imaginary parts, head them A and B, outside comments",
                       name);
    if (reading->large_angle != 0)
        stbc_notes_add(notes, "angle", name,
                       "code \"%s\" has an angle of %.6g, and angles are in radians. If it is in "
                       "degrees, write \"%.6g*pi/180\", which is %.6g",
                       name, reading->large_angle, reading->large_angle,
                       reading->large_angle * M_PI / 180);
}

void stbc_notes_on_constellation(stbc_notes *notes, const stbc_code *code,
                                 const stbc_constellation *constellation)
{
    const char *name = code->name;
    size_t index;
    if (!constellation->levels || constellation->axes == 1 ||
        stbc_builtin_code_find(name, &index, NULL) != STBC_OK)
        return;
    const char *meant = stbc_builtin_code_at(index)->modulation;
    if (meant)
        stbc_notes_add(notes, "symbols", name,
                       "code \"%s\" is not made for %s, and loses most of its coding gain with it. "
                       "Give it symbols such as modulation = \"%s\"",
                       name, constellation->name, meant);
}

static const char *plural(double count)
{
    return count == 1 ? "" : "s";
}

void stbc_describe_shape(const stbc_link *link, char text[STBC_SHAPE_SIZE])
{
    const stbc_code *code = link->code;
    const double bits = stbc_link_bits_per_channel_use(link);
    snprintf(text, STBC_SHAPE_SIZE,
             "%d antenna%s, %d time slot%s, %d %ssymbol%s, %.4g bit%s per channel use",
             code->tx_antennas, plural(code->tx_antennas), code->time_slots,
             plural(code->time_slots), code->symbols, code->real_symbols ? "real " : "",
             plural(code->symbols), bits, plural(bits));
}
