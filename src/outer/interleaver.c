#include "outer/interleaver.h"

void stbc_random_bits(stbc_stream stream, stbc_purpose purpose, uint64_t block, int count,
                      uint8_t *bits)
{
    uint32_t words[4];
    for (int first = 0; first < count; first += 32) {
        if (first % 128 == 0)
            stbc_stream_block(stream, purpose, block, (uint32_t)first / 128, words);
        const uint32_t word = words[first / 32 % 4];
        for (int i = 0; i < 32 && first + i < count; i++)
            bits[first + i] = word >> i & 1;
    }
}

/* Fisher and Yates, inside out. Scaling a word favours some places by at most n / 2^32. */
void stbc_interleave(stbc_stream stream, uint64_t block, int n, stbc_simd simd, int32_t *order)
{
    enum {
        BLOCKS = 4,
        SLOTS = 4 * BLOCKS,
        AT_ONCE = SLOTS * STBC_BATCH,
        MOST_BATCHES = (1 << 18) / AT_ONCE
    };
    stbc_words_kernel *draw = STBC_PICK_KERNEL(stbc_draw_words, simd);
    stbc_slot words[SLOTS];
    for (int first = 0; first < n; first += STBC_BATCH) {
        if (first % AT_ONCE == 0)
            draw(stream, STBC_PURPOSE_INTERLEAVER,
                 (block * MOST_BATCHES + (uint64_t)first / AT_ONCE) * STBC_BATCH, BLOCKS, words);
        const uint32_t *word = words[first / STBC_BATCH % SLOTS].word;
        for (int i = first; i < n && i < first + STBC_BATCH; i++) {
            const uint64_t place = *word++ * (uint64_t)(i + 1) >> 32;
            order[i] = order[place];
            order[place] = i;
        }
    }
}
