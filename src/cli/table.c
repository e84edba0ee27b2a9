#include "cli/table.h"

#include <inttypes.h>
#include <string.h>

#include "link/settings.h"
#include "notation/number.h"
#include "store/rows.h"

enum { CELL_SIZE = 64 };

void cli_print_visible(FILE *out, const char *text)
{
    for (; *text; text++)
        fputc((unsigned char)*text < ' ' || *text == '\x7f' ? ' ' : *text, out);
}

static void print_heading(FILE *out, const results_row *row, const stbc_link *link)
{
    cli_print_visible(out, row->label);
    fputs("\n  ", out);
    cli_print_visible(out, row->code);
    fprintf(out, "%s%s, ", *row->code_parameters ? " " : "", row->code_parameters);
    cli_print_visible(out, row->modulation);
    fprintf(out, ", %" PRIu64 " rx, %s, %s decoder", row->rx_antennas, row->channel, row->decoder);
    STBC_EACH_SETTING (setting) {
        char words[STBC_SETTING_TEXT_SIZE];
        stbc_setting_describe_value(setting, link, true, words);
        if (*words && !setting->group && !setting->fixed_place)
            fprintf(out, ", %s", words);
    }
    fputc('\n', out);
    if (*row->outer_code)
        fprintf(out, "  %s\n", row->outer_code);
    fprintf(out, "%8s %8s %14s %9s %10s %-20s %10s %8s  %-7s  %s\n", "SNR/dB", "Eb/N0", "frames",
            "errors", "BER", " 95% interval", "FER", "CPU/s", "method", "status");
}

static void format_rate(char text[CELL_SIZE], stbc_interval rate)
{
    if (rate.value > 0)
        snprintf(text, CELL_SIZE, "%.3e", rate.value);
    else
        snprintf(text, CELL_SIZE, "< %.2e", rate.high);
}

static void print_row(FILE *out, const results_row *row, int snr_decimals)
{
    const stbc_tally *tally = &row->tally;
    const bool sampled = stbc_tally_is_sampled(tally);
    char errors[CELL_SIZE] = "-", ber[CELL_SIZE] = "-", fer[CELL_SIZE] = "-";
    char interval[CELL_SIZE] = "";
    if (tally->frames > 0) {
        format_rate(ber, row->rates.ber);
        format_rate(fer, row->rates.fer);
        if (sampled)
            snprintf(errors, sizeof errors, "~%.0f", row->rates.effective_samples);
        else
            snprintf(errors, sizeof errors, "%" PRIu64, tally->frame_errors);
    }
    if (row->rates.ber.value > 0)
        snprintf(interval, sizeof interval, "[%.2e, %.2e]", row->rates.ber.low,
                 row->rates.ber.high);
    const char *method = sampled ? "sampled" : "counted";
    fprintf(out, "%8.*f %8.2f %14" PRIu64 " %9s %10s %-20s %10s %8.1f  %-7s  %s", snr_decimals,
            row->snr_db, row->ebn0_db, tally->frames, errors, ber, interval, fer,
            tally->cpu_seconds, tally->frames > 0 ? method : "-", row->status);
    fprintf(out, "%s%s", *row->caveat ? ", " : "", row->caveat);
    if (*row->outer_code && tally->frames > 0)
        fprintf(out, ", %.1f iterations, %" PRIu64 " undetected", row->rates.mean_iterations,
                tally->undetected_errors);
    if (row->seeds > 1)
        fprintf(out, ", %" PRIu64 " seeds", row->seeds);
    fputs(row->listed ? "\n" : ", no longer listed\n", out);
}

/* Two, or as many as it takes to tell the curve's SNRs apart. */
static int snr_decimals(const results_curve *curve)
{
    int decimals = 2;
    int32_t resolution = 10000; /* microdecibels */
    for (size_t p = 1; p < curve->point_count; p++) {
        const int32_t step = curve->points[p].snr_id - curve->points[p - 1].snr_id;
        for (; step > 0 && step < resolution; resolution /= 10)
            decimals++;
    }
    return decimals;
}

void cli_print_table(FILE *out, const results *all)
{
    bool any_limit = false, any_sampled = false, any_unreliable = false;
    bool any_caveat[STBC_CAVEATS] = {false};
    for (size_t c = 0; c < all->curve_count; c++) {
        const int decimals = snr_decimals(&all->curves[c]);
        results_cursor cursor;
        results_row row;
        results_cursor_start(&cursor, &all->curves[c]);
        fputs(c > 0 ? "\n" : "", out);
        for (bool first = true; results_next_row(&cursor, &row); first = false) {
            if (first)
                print_heading(out, &row, &all->curves[c].link);
            const bool sampled = stbc_tally_is_sampled(&row.tally);
            print_row(out, &row, decimals);
            for (int i = 0; i < STBC_CAVEATS; i++)
                any_caveat[i] |= strstr(row.caveat, stbc_caveats[i].name) != NULL;
            any_limit |= row.rates.ber.value == 0;
            any_sampled |= sampled;
            any_unreliable |= strcmp(row.status, "unreliable") == 0;
        }
    }
    fputs(any_limit || any_sampled ? "\n" : "", out);
    if (any_limit)
        fputs("<  no errors seen: the upper limit of the 95% interval\n", out);
    if (any_sampled)
        fputs("~  effective samples; the frames of a sampled point are draws of error events\n",
              out);
    if (any_unreliable)
        fputs("unreliable: a few draws dominate the point, so raise max_frames\n", out);
    for (int i = 0; i < STBC_CAVEATS; i++)
        if (any_caveat[i])
            fprintf(out, "%s: %s\n", stbc_caveats[i].name, stbc_caveats[i].meaning);
}

void cli_print_csv_text(FILE *out, const char *text)
{
    const bool is_formula = *text && strchr("=+-@\t\r", *text);
    const bool quoted = text[strcspn(text, ",\"\r\n")] != '\0';
    fputs(quoted ? "\"" : "", out);
    fputs(is_formula ? "'" : "", out);
    for (; *text; text++) {
        if (*text == '"')
            fputc('"', out);
        fputc(*text, out);
    }
    fputs(quoted ? "\"" : "", out);
}

static void print_csv_row(FILE *out, const results_row *row)
{
    for (const results_column *column = results_columns; column->name; column++) {
        const void *cell = results_cell(row, column);
        if (column->type == RESULTS_COUNT) {
            fprintf(out, "%" PRIu64, *(const uint64_t *)cell);
        } else if (column->type == RESULTS_REAL) {
            char number[STBC_NUMBER_SIZE];
            stbc_number_write(*(const double *)cell, number);
            fputs(number, out);
        } else {
            cli_print_csv_text(out, cell);
        }
        fputc(column[1].name ? ',' : '\n', out);
    }
}

void cli_print_csv(FILE *out, const results *all)
{
    for (const results_column *column = results_columns; column->name; column++)
        fprintf(out, "%s%c", column->name, column[1].name ? ',' : '\n');
    for (size_t c = 0; c < all->curve_count; c++) {
        results_cursor cursor;
        results_row row;
        results_cursor_start(&cursor, &all->curves[c]);
        while (results_next_row(&cursor, &row))
            print_csv_row(out, &row);
    }
}
