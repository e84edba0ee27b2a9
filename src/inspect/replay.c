#include "inspect/replay.h"

stbc_status stbc_replay(const stbc_link *link, stbc_stream stream, const uint64_t *numbers,
                        size_t count, stbc_frame *frames, double *noise_variance, stbc_error *error)
{
    stbc_link normalised;
    stbc_monte_carlo *counter = NULL;
    stbc_status status = stbc_link_normalise(&normalised, link, error);
    if (status == STBC_OK)
        status = stbc_monte_carlo_create(&counter, &normalised, stbc_simd_best(), error);
    if (status == STBC_OK) {
        *noise_variance = stbc_link_noise_variance(&normalised, stream.snr_id);
        for (size_t i = 0; i < count; i++)
            stbc_monte_carlo_frame(counter, stream, numbers[i], &frames[i]);
    }
    stbc_monte_carlo_destroy(counter);
    stbc_link_release(&normalised);
    return status;
}

stbc_status stbc_replay_blocks(const stbc_link *link, stbc_stream stream, const uint64_t *numbers,
                               size_t count, stbc_block *blocks, stbc_error *error)
{
    stbc_link normalised;
    stbc_coded *counter = NULL;
    stbc_status status = stbc_link_normalise(&normalised, link, error);
    if (status == STBC_OK)
        status = stbc_coded_create(&counter, &normalised, stbc_simd_best(), error);
    for (size_t i = 0; status == STBC_OK && i < count; i++)
        stbc_coded_block(counter, stream, numbers[i], &blocks[i]);
    stbc_coded_destroy(counter);
    stbc_link_release(&normalised);
    return status;
}
