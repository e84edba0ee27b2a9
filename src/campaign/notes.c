#include "campaign/notes.h"

#include <string.h>

#include "base/append.h"
#include "base/clock.h"
#include "cost/reach.h"
#include "notation/text.h"

/* Of CPU time, for looking ahead at a campaign of many curves. */
static const double seconds_for_reach = 0.25;

/* How many numbers the list has if they might be the first row of a correlation matrix, or 0. */
static int read_row(const setting *list, double row[STBC_MAX_TX + 1])
{
    sweep numbers = {0};
    int count = 0;
    do
        if (sweep_number(&numbers, list, &row[count++], NULL) != STBC_OK || row[0] != 1)
            return 0;
    while (count <= STBC_MAX_TX && sweep_advance(&numbers));
    return count;
}

static void note_correlation(stbc_notes *notes, const setting *channel, const char *key,
                             int antennas)
{
    const setting *list = setting_member(channel, key);
    double row[STBC_MAX_TX + 1];
    if (!list || antennas < 2 || setting_is_matrix(list) || read_row(list, row) != antennas)
        return;
    char matrix[STBC_NOTE_SIZE] = "";
    for (int e = 0; e < antennas * antennas; e++) {
        const int r = e / antennas, c = e % antennas;
        stbc_append(matrix, sizeof matrix, "%s%g",
                    c   ? " "
                    : r ? "; "
                        : "",
                    row[r > c ? r - c : c - r]);
    }
    stbc_notes_add(notes, key, matrix,
                   "%s lists %d values, which give a curve each. If they are the first row of one "
                   "Toeplitz matrix, give the matrix: %s = [%s]",
                   key, antennas, key, matrix);
}

static void note_parity(stbc_notes *notes, const stbc_parity *parity)
{
    if (parity && parity->rows > parity->columns)
        stbc_notes_add(notes, "alist", "",
                       "an alist_file is read as %d checks on %d bits, which leave k = %d. If its "
                       "first number is that of the checks, transpose it: the bits come first",
                       parity->rows, parity->columns, parity->columns - parity->rank);
}

static void note_clip(stbc_notes *notes, const stbc_link *link)
{
    const stbc_setting *row = stbc_setting_named("llr_clip");
    if (link->decoder == STBC_DECODER_FAST && !stbc_setting_is_default(row, link))
        stbc_notes_add(notes, row->name, "",
                       "with more than 16 bits a codeword, llr_clip is lowered (here to %g), which "
                       "costs up to 0.1 dB. llr_clip = %g avoids that, and is several times slower",
                       link->llr_clip, row->initial);
}

void campaign_note_curve(stbc_notes *notes, const campaign_curve *curve,
                         const setting *const settings[CURVE_KEYS])
{
    const stbc_link *link = &curve->link;
    stbc_notes_on_code(notes, link->code);
    stbc_notes_on_constellation(notes, link->code, link->constellation);
    note_parity(notes, link->outer.parity);
    if (!settings[campaign_key_of("llr_clip")])
        note_clip(notes, link);
    const setting *channels = settings[campaign_key_of("model")];
    const bool several = channels && config_setting_is_list(channels);
    for (int i = 0; channels && i < (several ? config_setting_length(channels) : 1); i++) {
        const setting *channel = several ? setting_at(channels, i) : channels;
        note_correlation(notes, channel, "tx_correlation", link->code->tx_antennas);
        note_correlation(notes, channel, "rx_correlation", link->rx_antennas);
    }
}

static void note_output(stbc_notes *notes, const char *output)
{
    static const char *const others[] = {".csv", ".tsv", ".txt", ".dat", ".json", ".xlsx", ".mat",
                                         ".npy", ".npz", ".tex", ".pdf", ".png",  ".svg",  ".eps"};
    const char *extension = strrchr(output, '.');
    for (size_t i = 0; extension && i < STBC_COUNT(others); i++)
        if (stbc_text_same_word(extension, others[i]))
            stbc_notes_add(notes, "output", "",
                           "%.200s is written as HDF5, whatever its name. Call it .h5; then "
                           "`stbcsim show FILE.h5 --csv` gives a table, and stbcsim-plot a figure",
                           output);
}

stbc_cost_curve campaign_cost_curve(const campaign_curve *curve)
{
    return (stbc_cost_curve){&curve->link, curve->stop, curve->min_ber, curve->point_count,
                             curve->snr_db};
}

void campaign_note_run(campaign *plan, const char *output)
{
    note_output(&plan->notes, output);
    const double end = stbc_thread_cpu_seconds() + seconds_for_reach;
    for (size_t c = 0; c < plan->curve_count && stbc_thread_cpu_seconds() < end; c++) {
        const campaign_curve *curve = &plan->curves[c];
        const stbc_cost_curve asked = campaign_cost_curve(curve);
        const size_t point = stbc_cost_find_reach(&asked);
        if (point == curve->point_count)
            continue;
        stbc_notes_add(
            &plan->notes, "reach", "",
            "from %g dB on, errors of \"%.200s\" are too rare to count: it is likely to "
            "%s before it has enough. With estimator = \"auto\", such points are sampled",
            curve->snr_db[point], curve->label,
            curve->stop.max_frames ? "run out of frames (max_frames)" : "run for days");
        return;
    }
}
