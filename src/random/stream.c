#include "random/stream.h"

#include <math.h>

#include "base/philox.h"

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
    words[0] = (uint32_t)purpose << 16 | block;
    words[1] = (uint32_t)frame;
    words[2] = (uint32_t)stream.snr_id;
    words[3] = (uint32_t)(frame >> 32);
    stbc_philox(stream.seed, words);
}
