#include "estimate/coded.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "channel/block_fading.h"
#include "outer/interleaver.h"

struct stbc_coded {
    const stbc_link *link;
    stbc_simd simd;
    int codeword_bits, codewords, batches; /* of one block */
    int group;                             /* blocks that are decoded together */
    stbc_outer *outer;
    stbc_transmitter transmitter;
    stbc_block_fading fading;
    stbc_soft_detector *detector;
    float noise_amplitude, assumed_variance;

    /* Of the block being sent: */
    uint8_t *sent;       /* the n bits, then random ones that fill the last batch */
    int32_t *order;      /* which of those each place on the channel carries */
    stbc_slot *detected; /* a batch's LLRs */
    /* Of each block in the group: */
    uint8_t *information, *decided;
    float *llrs; /* with room after the last block's for the fillers' */
    stbc_outer_result *results;
};

static stbc_status allocate(stbc_coded *made, stbc_error *error)
{
    const stbc_outer_spec *outer = &made->link->outer;
    const size_t group = (size_t)made->group;
    const size_t places = (size_t)made->batches * STBC_BATCH * (size_t)made->codeword_bits;
    made->sent = calloc(places, sizeof *made->sent);
    made->order = calloc(places, sizeof *made->order);
    made->detected = stbc_slots_create(made->codeword_bits);
    made->information = calloc(group, (size_t)outer->k);
    made->decided = calloc(group, (size_t)outer->k);
    made->llrs = calloc((group - 1) * (size_t)outer->n + places, sizeof *made->llrs);
    made->results = calloc(group, sizeof *made->results);
    if (!made->sent || !made->order || !made->detected || !made->information || !made->decided ||
        !made->llrs || !made->results)
        return stbc_out_of_memory(error);
    for (size_t place = 0; place < places; place++)
        made->order[place] = (int32_t)place;
    return STBC_OK;
}

stbc_status stbc_coded_create(stbc_coded **counter, const stbc_link *link, stbc_simd simd,
                              stbc_error *error)
{
    stbc_coded *made = *counter = calloc(1, sizeof *made);
    if (!made)
        return stbc_out_of_memory(error);
    made->link = link;
    made->simd = simd;
    made->codeword_bits = link->code->symbols * link->constellation->bits;
    made->codewords = (link->outer.n + made->codeword_bits - 1) / made->codeword_bits;
    made->batches = (made->codewords + STBC_BATCH - 1) / STBC_BATCH;
    stbc_status status = stbc_outer_create(&made->outer, &link->outer, simd, error);
    if (status == STBC_OK)
        status = stbc_transmitter_init(&made->transmitter, link->code, link->constellation,
                                       link->rx_antennas, &link->channel, simd, error);
    if (status == STBC_OK)
        status = stbc_block_fading_init(&made->fading, &made->transmitter, made->batches, error);
    if (status == STBC_OK)
        status = stbc_soft_create(&made->detector, stbc_link_soft_options(link), link->code,
                                  link->constellation, link->rx_antennas, simd, error);
    if (status == STBC_OK) {
        made->group = stbc_outer_batch(made->outer);
        status = allocate(made, error);
    }
    if (status != STBC_OK) {
        stbc_coded_destroy(made);
        *counter = NULL;
    }
    return status;
}

void stbc_coded_destroy(stbc_coded *counter)
{
    if (!counter)
        return;
    stbc_outer_destroy(counter->outer);
    stbc_transmitter_release(&counter->transmitter);
    stbc_block_fading_release(&counter->fading);
    stbc_soft_destroy(counter->detector);
    void *const buffers[] = {counter->sent,        counter->order,   counter->detected,
                             counter->information, counter->decided, counter->llrs,
                             counter->results};
    for (size_t i = 0; i < STBC_COUNT(buffers); i++)
        free(buffers[i]);
    free(counter);
}

/* Puts the batch's labels where the transmitter would find random ones. */
static void place_labels(stbc_coded *self, const int32_t *order, int lanes)
{
    const int symbols = self->link->code->symbols, bits = self->link->constellation->bits;
    const uint8_t *sent = self->sent;
    stbc_slot *spares = self->transmitter.draws.spares;
    const ptrdiff_t stride = self->codeword_bits;
    for (int k = 0; k < symbols; k++, order += bits) {
        uint32_t labels[STBC_BATCH] = {0};
        for (int b = 0; b < bits; b++)
            for (ptrdiff_t lane = 0; lane < lanes; lane++)
                labels[lane] = labels[lane] << 1 | sent[order[lane * stride + b]];
        for (int lane = 0; lane < STBC_BATCH; lane++)
            spares[k].word[lane] = labels[lane] << STBC_SPARE_BITS_SHIFT;
    }
}

/* Its codewords are the uncoded frames from `first_frame` on. Gives the detector's nodes. */
static uint64_t send_batch(stbc_coded *self, stbc_stream stream, uint64_t first_frame, int batch,
                           float *llrs, const stbc_cancel *cancel)
{
    stbc_transmitter *transmitter = &self->transmitter;
    const int left = self->codewords - batch * STBC_BATCH,
              lanes = left < STBC_BATCH ? left : STBC_BATCH;
    const int bits = self->codeword_bits;
    const int32_t *order = self->order + batch * STBC_BATCH * bits;
    stbc_transmitter_draw(transmitter, stream, first_frame);
    stbc_block_fading_apply(&self->fading, transmitter, batch);
    place_labels(self, order, lanes);
    stbc_transmitter_send(transmitter, self->noise_amplitude);
    const uint64_t nodes = stbc_soft_detect(
        self->detector, transmitter->channel, transmitter->received, self->assumed_variance,
        STBC_ALL_LANES >> (STBC_BATCH - lanes), self->detected, cancel);
    for (int lane = 0; lane < lanes; lane++)
        for (int b = 0; b < bits; b++)
            llrs[*order++] = self->detected[b].real[lane];
    return nodes;
}

/* Sends block `number` into a place of the group. A block owns its batches of frames, and one more
 * for its taps. Gives the detector's nodes. */
static uint64_t send_block(stbc_coded *self, stbc_stream stream, uint64_t number, int place,
                           const stbc_cancel *cancel)
{
    const int k = self->link->outer.k, n = self->link->outer.n;
    uint8_t *information = self->information + (size_t)place * (size_t)k;
    stbc_random_bits(stream, STBC_PURPOSE_BITS, number, k, information);
    stbc_outer_encode(self->outer, information, self->sent);
    stbc_random_bits(stream, STBC_PURPOSE_FILLERS, number,
                     self->codewords * self->codeword_bits - n, self->sent + n);
    stbc_interleave(stream, number, n, self->simd, self->order);

    const uint64_t first_frame = number * (uint64_t)(self->batches + 1) * STBC_BATCH;
    stbc_block_fading_start(&self->fading, &self->transmitter, stream, first_frame);
    uint64_t nodes = 0;
    for (int batch = 0; batch < self->batches && !stbc_cancelled(cancel); batch++)
        nodes += send_batch(self, stream, first_frame + (uint64_t)(batch + 1) * STBC_BATCH, batch,
                            self->llrs + (size_t)place * (size_t)n, cancel);
    return nodes;
}

static void count_errors(const stbc_coded *self, uint64_t number, int place, stbc_tally *tally)
{
    const size_t k = (size_t)self->link->outer.k;
    const uint8_t *sent = self->information + (size_t)place * k,
                  *decided = self->decided + (size_t)place * k;
    tally->iterations += (uint64_t)self->results[place].iterations;
    if (memcmp(sent, decided, k) == 0)
        return;
    uint64_t wrong = 0;
    for (size_t i = 0; i < k; i++)
        wrong += sent[i] != decided[i];
    tally->undetected_errors += self->results[place].satisfied;
    stbc_tally_count_failure(tally, number, wrong, 0);
}

/* The detector takes any mismatch for more noise. */
static void tune(stbc_coded *self, int32_t snr_id)
{
    const double noise = stbc_link_noise_variance(self->link, snr_id);
    const double signal = stbc_link_noise_variance(self->link, 0);
    self->noise_amplitude = (float)sqrt(noise);
    self->assumed_variance = (float)(noise + signal * stbc_link_mismatch(self->link, snr_id));
}

void stbc_coded_run(stbc_coded *counter, stbc_range range, const stbc_cancel *cancel,
                    stbc_tally *tally)
{
    tune(counter, range.stream.snr_id);
    while (range.count > 0 && !stbc_cancelled(cancel)) {
        const int count =
            range.count < (uint64_t)counter->group ? (int)range.count : counter->group;
        for (int i = 0; i < count && !stbc_cancelled(cancel); i++)
            tally->nodes += send_block(counter, range.stream, range.first + (uint64_t)i, i, cancel);
        stbc_outer_decode(counter->outer, count, counter->llrs, counter->decided, counter->results,
                          cancel);
        for (int i = 0; i < count; i++)
            count_errors(counter, range.first + (uint64_t)i, i, tally);
        tally->frames += (uint64_t)count;
        range.first += (uint64_t)count;
        range.count -= (uint64_t)count;
    }
}

void stbc_coded_block(stbc_coded *counter, stbc_stream stream, uint64_t number, stbc_block *block)
{
    stbc_coded_run(counter, (stbc_range){stream, number, 1}, NULL, &(stbc_tally){0});
    const stbc_outer_spec *outer = &counter->link->outer;
    *block = (stbc_block){.codewords = counter->codewords, .decoding = counter->results[0]};
    for (int i = 0; i < outer->n; i++) {
        const double in_favour = counter->sent[i] ? -counter->llrs[i] : counter->llrs[i];
        block->wrong_llrs += in_favour <= 0;
        block->mean_llr += in_favour / outer->n;
    }
    for (int i = 0; i < outer->k; i++)
        if (counter->information[i] != counter->decided[i] &&
            block->wrong_bits++ < STBC_LISTED_BITS)
            block->first_wrong[block->wrong_bits - 1] = i;
}
