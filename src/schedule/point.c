#include "schedule/point.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"

struct point_slot {
    stbc_tally *cells; /* NULL until the piece is reported */
    size_t cell_count;
};

static point_slot *slot_of(const point_state *point, uint64_t ticket)
{
    return &point->slots[ticket % point->slot_count];
}

/* The end of the cell that lies `ahead` frames past the tally. */
static uint64_t horizon(const point_state *point, double ahead)
{
    const stbc_stop_rule *rule = &point->curve->stop;
    const uint64_t room = (rule->max_frames ? rule->max_frames : UINT64_MAX) - point->tally.frames;
    const uint64_t step = ahead < (double)room ? (uint64_t)ahead : room;
    return stbc_stop_next_test(rule, point->tally.frames + (step < room ? step : room - 1));
}

/* A forecast rests on the errors seen so far, so it is trusted only for part of the way, and only
 * up to a multiple of the frames that it comes from. */
static void look_ahead(point_state *point)
{
    point->forecast = stbc_stop_forecast(&point->curve->stop, &point->tally, &point->curve->link);
    const double frames = (double)point->tally.frames, left = point->forecast - frames;
    point->horizons[DEMAND_LIKELY] = horizon(point, fmin(left / 2, 4 * frames));
    point->horizons[DEMAND_SPECULATIVE] =
        horizon(point, fmin(fmax(left, frames / 16), 32 * frames));
}

static bool has_ended(point_state *point)
{
    point->stop = stbc_stop_test(&point->curve->stop, &point->tally, &point->curve->link);
    return point->stop != STBC_STOP_NOT_YET;
}

void point_start(point_state *point, const campaign_curve *curve, const stbc_tally *saved)
{
    *point = (point_state){.curve = curve, .tally = *saved, .issued = saved->frames};
    if (!has_ended(point))
        look_ahead(point);
}

void point_release(point_state *point)
{
    for (; point->first_ticket < point->end_ticket; point->first_ticket++)
        free(slot_of(point, point->first_ticket)->cells);
    free(point->slots);
    point->slots = NULL;
    point->slot_count = 0;
}

point_demand point_next_demand(const point_state *point)
{
    if (point->stop != STBC_STOP_NOT_YET)
        return DEMAND_NONE;
    if (point->issued < point->horizons[DEMAND_LIKELY])
        return DEMAND_LIKELY;
    return point->issued < point->horizons[DEMAND_SPECULATIVE] ? DEMAND_SPECULATIVE : DEMAND_NONE;
}

static stbc_status make_slot(point_state *point, stbc_error *error)
{
    if (point->end_ticket - point->first_ticket < point->slot_count)
        return STBC_OK;
    const size_t count = point->slot_count ? 2 * point->slot_count : 4;
    point_slot *slots = calloc(count, sizeof *slots);
    if (!slots)
        return stbc_out_of_memory(error);
    for (size_t i = 0; i < point->slot_count; i++)
        slots[(point->first_ticket + i) % count] = *slot_of(point, point->first_ticket + i);
    free(point->slots);
    point->slots = slots;
    point->slot_count = count;
    return STBC_OK;
}

stbc_status point_cut(point_state *point, uint64_t frames, schedule_piece *piece, uint64_t *ticket,
                      stbc_error *error)
{
    const stbc_status status = make_slot(point, error);
    if (status != STBC_OK)
        return status;
    const uint64_t limit = point->horizons[point_next_demand(point)];
    const uint64_t end = frames < limit - point->issued ? point->issued + frames : limit;

    piece->counted = point->tally.frames > 0 && !stbc_tally_is_sampled(&point->tally);
    piece->cuts[0] = point->issued;
    piece->cell_count = 0;
    while (point->issued < end && piece->cell_count < SCHEDULE_MOST_CELLS) {
        const uint64_t test = stbc_stop_next_test(&point->curve->stop, point->issued);
        point->issued = test < end ? test : end;
        piece->cuts[++piece->cell_count] = point->issued;
    }
    *ticket = point->end_ticket++;
    return STBC_OK;
}

bool point_awaits(const point_state *point, uint64_t ticket)
{
    return ticket >= point->first_ticket && !slot_of(point, ticket)->cells;
}

static void fold(point_state *point)
{
    while (point->first_ticket < point->end_ticket && !point_awaits(point, point->first_ticket)) {
        point_slot *slot = slot_of(point, point->first_ticket);
        for (size_t i = 0; i < slot->cell_count; i++) {
            stbc_tally_add(&point->tally, &slot->cells[i]);
            if (has_ended(point)) {
                point_release(point);
                return;
            }
        }
        free(slot->cells);
        slot->cells = NULL;
        point->first_ticket++;
    }
    look_ahead(point);
}

stbc_status point_accept(point_state *point, uint64_t ticket, const stbc_tally *cells,
                         size_t cell_count, stbc_error *error)
{
    if (!stbc_tally_can_add(&point->tally, cells))
        return stbc_fail(error, STBC_ERROR_SYSTEM,
                         "a saved point of \"%s\" was scored in another way than this program's, "
                         "and cannot be extended; use another seed or output",
                         point->curve->label);
    point_slot *slot = slot_of(point, ticket);
    slot->cells = malloc(cell_count * sizeof *cells);
    if (!slot->cells)
        return stbc_out_of_memory(error);
    memcpy(slot->cells, cells, cell_count * sizeof *cells);
    slot->cell_count = cell_count;
    if (ticket == point->first_ticket)
        fold(point);
    return STBC_OK;
}
