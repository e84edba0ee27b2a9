/* What the master and its workers say to each other. */
#ifndef CLUSTER_PROTOCOL_H
#define CLUSTER_PROTOCOL_H

#include "cluster/net.h"
#include "link/link.h"

typedef enum {
    /* From the master. */
    MESSAGE_START, /* a protocol_start */
    MESSAGE_LINK,  /* the link of the pieces that follow */
    MESSAGE_PIECE, /* a schedule_piece */
    MESSAGE_HALT,  /* stop computing, but stay: a launcher kills the master once a rank exits */
    MESSAGE_LEAVE,
    /* From a worker. */
    MESSAGE_REPORT,    /* a schedule_report, up to its last cell */
    MESSAGE_SIGNALLED, /* an int: the signal's number */
    MESSAGE_FAILED,    /* a protocol_failure */
    MESSAGE_HALTED,    /* its last message */
    /* From a worker, now and then; the master answers in kind. */
    MESSAGE_ALIVE,
} protocol_kind;

enum { PROTOCOL_DEFAULT_TIMEOUT = 300 };

typedef struct {
    stbc_simd simd;
    double timeout; /* seconds of silence after which a rank counts as lost */
} protocol_start;

typedef struct {
    stbc_status status;
    stbc_error error;
} protocol_failure;

stbc_status protocol_send_link(net *world, int to, const stbc_link *link, stbc_error *error);

/* The caller releases *link. */
stbc_status protocol_read_link(stbc_link *link, const net_message *message, stbc_error *error);

/* Measures silence. It runs only while it is being read, so a job that the batch system suspends
 * does not wake up to find every rank overdue. All zeros is a new clock. */
typedef struct {
    double seconds, last_read;
} protocol_clock;

double protocol_clock_read(protocol_clock *clock);

#endif
