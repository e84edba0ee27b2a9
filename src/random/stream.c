#include "random/stream.h"

#include <math.h>
#include <string.h>

#include <Random123/philox.h>

int32_t stbc_snr_id(double snr_db)
{
    return (int32_t)lround(snr_db * 1e6);
}

double stbc_snr_db(int32_t snr_id)
{
    return snr_id / 1e6;
}

void stbc_stream_block(stbc_stream stream, stbc_purpose purpose, uint64_t frame, uint32_t block,
                       uint32_t words[4])
{
    const philox4x32_key_t key = {{(uint32_t)stream.seed, (uint32_t)(stream.seed >> 32)}};
    const philox4x32_ctr_t counter = {{(uint32_t)purpose << 16 | block, (uint32_t)frame,
                                       (uint32_t)stream.snr_id, (uint32_t)(frame >> 32)}};
    const philox4x32_ctr_t result = philox4x32_R(10, counter, key);
    memcpy(words, result.v, sizeof result.v);
}

__attribute__((flatten)) void stbc_stream_blocks(stbc_stream stream, stbc_purpose purpose,
                                                 uint64_t frame, uint32_t first, uint32_t count,
                                                 uint32_t *words)
{
    for (uint32_t i = 0; i < count; i++)
        stbc_stream_block(stream, purpose, frame, first + i, words + 4 * i);
}
