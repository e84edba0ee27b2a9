/* The standards' tables. All go column by column. */
#ifndef OUTER_TABLES_H
#define OUTER_TABLES_H

#include <stdint.h>

enum { STBC_NR_SETS = 8, STBC_WIFI_COLUMNS = 24, STBC_DVB_GROUP = 360 };

typedef struct {
    uint8_t row, column;
    int16_t shifts[STBC_NR_SETS];
} stbc_nr_entry;

typedef struct {
    int rows, columns; /* of information */
    int count;
    const stbc_nr_entry *entries;
} stbc_nr_graph;

extern const stbc_nr_graph stbc_nr_graphs[2];

/* Lists of these go by n and then by rate, and end with n = 0. */
typedef struct {
    int n, k;
    int numerator, denominator; /* of the rate in the code's name */

    /* For each block column, the number of its entries and then those. DVB: the addresses of the
     * accumulators, for the information columns. 802.11n: pairs of row and shift. */
    const uint16_t *columns;
} stbc_listed_code;

extern const stbc_listed_code stbc_dvb_s2_codes[], stbc_dvb_t2_codes[], stbc_wifi_codes[];

#endif
