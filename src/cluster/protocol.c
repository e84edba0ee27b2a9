#include "cluster/protocol.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/clock.h"
#include "base/error.h"

/* A link travels as its structure, its constellation, its code and any parity-check matrix. The
 * first three sizes are multiples of a double's, so each part is aligned where it lies. */
stbc_status protocol_send_link(net *world, int to, const stbc_link *link, stbc_error *error)
{
    const stbc_parity *parity = link->outer.parity;
    const size_t code_at = sizeof *link + stbc_constellation_bytes(link->constellation);
    const size_t parity_at = code_at + stbc_code_bytes(link->code);
    const size_t size = parity_at + (parity ? stbc_parity_bytes(parity) : 0);
    char *bytes = malloc(size);
    if (!bytes)
        return stbc_out_of_memory(error);
    memcpy(bytes, link, sizeof *link);
    memcpy(bytes + sizeof *link, link->constellation, code_at - sizeof *link);
    memcpy(bytes + code_at, link->code, parity_at - code_at);
    if (parity)
        memcpy(bytes + parity_at, parity, size - parity_at);
    const stbc_status status = net_send(world, to, MESSAGE_LINK, bytes, size, error);
    free(bytes);
    return status;
}

stbc_status protocol_read_link(stbc_link *link, const net_message *message, stbc_error *error)
{
    stbc_link view = *(const stbc_link *)message->bytes;
    char *parts = (char *)message->bytes + sizeof view;
    view.constellation = (stbc_constellation *)parts;
    view.code = (stbc_code *)(parts + stbc_constellation_bytes(view.constellation));
    if (view.outer.parity)
        view.outer.parity = (stbc_parity *)((char *)view.code + stbc_code_bytes(view.code));
    return stbc_link_copy(link, &view, error);
}

double protocol_clock_read(protocol_clock *clock)
{
    const double now = stbc_wall_seconds(), longest_tick = 0.1;
    clock->seconds += fmin(now - clock->last_read, longest_tick);
    clock->last_read = now;
    return clock->seconds;
}
