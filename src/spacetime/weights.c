#include "spacetime/weights.h"

#include <stdlib.h>

#include "base/error.h"
#include "notation/matrices.h"

stbc_status stbc_weights_parse(stbc_code **code, const char *name, int tx_antennas, int time_slots,
                               const char *text, const char *file, stbc_error *error)
{
    *code = NULL;
    stbc_matrices *list = calloc(1, sizeof *list);
    if (!list)
        return stbc_out_of_memory(error);
    list->rows = tx_antennas;
    list->columns = time_slots;
    stbc_status status = stbc_matrices_read(list, 2, text, error);
    if (status == STBC_OK) {
        int culprit;
        status = stbc_code_create_blaming(code, name, tx_antennas, time_slots, list->count / 2,
                                          list->entries, &culprit, error);
        list->line = list->first_lines[culprit < 0 ? 0 : culprit];
    }
    if (status == STBC_ERROR_INPUT)
        stbc_error_prefix(error, "%s:%d: ", file, list->line);
    free(list);
    return status;
}
