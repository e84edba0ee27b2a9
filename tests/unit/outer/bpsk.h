/* An outer code alone on a BPSK link, for tests and the benchmark. */
#ifndef TESTS_OUTER_BPSK_H
#define TESTS_OUTER_BPSK_H

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/clock.h"
#include "outer/outer.h"
#include "random/draw.h"

typedef struct {
    uint64_t blocks, errors, iterations;
    double seconds; /* of encoding and decoding */
} bpsk_counts;

typedef struct {
    stbc_outer *outer;
    int k, n, batch;
    float fading_clip; /* 0 for AWGN; else each bit fades, and the LLRs are clipped here */
    stbc_draws draws;
    uint8_t *information, *sent, *decided;
    float *llrs;
    stbc_outer_result *results;
    bpsk_counts counts;
} bpsk;

static inline void *must_have(void *memory)
{
    if (!memory)
        abort();
    return memory;
}

static inline stbc_outer *must_create(stbc_outer_spec spec, stbc_simd simd)
{
    stbc_outer *outer;
    stbc_error error;
    if (stbc_outer_create(&outer, &spec, simd, &error) != STBC_OK)
        fprintf(stderr, "%s\n", error.message);
    return must_have(outer);
}

static inline stbc_outer_spec default_spec(stbc_outer_family family, int k, int n)
{
    return (stbc_outer_spec){family, k, n, STBC_MIN_SUM, STBC_LAYERED, 20, NULL};
}

static inline stbc_outer_spec with_flooding_sum_product(stbc_outer_spec spec)
{
    spec.algorithm = STBC_SUM_PRODUCT;
    spec.schedule = STBC_FLOODING;
    return spec;
}

static inline bpsk bpsk_open(stbc_outer_spec spec, float fading_clip)
{
    bpsk link = {must_create(spec, stbc_simd_best()), spec.k, spec.n, .fading_clip = fading_clip};
    link.batch = stbc_outer_batch(link.outer);
    link.draws.stream.seed = 1;
    link.draws.blocks = spec.n / (4 * STBC_BATCH) + 1;
    link.draws.gaussians = must_have(stbc_slots_create(4 * link.draws.blocks));
    link.information = must_have(calloc(link.batch, spec.k));
    link.decided = must_have(calloc(link.batch, spec.k));
    link.sent = must_have(calloc(link.batch, spec.n));
    link.llrs = must_have(calloc(link.batch, spec.n * sizeof(float)));
    link.results = must_have(calloc(link.batch, sizeof *link.results));
    return link;
}

static inline void bpsk_close(bpsk *link)
{
    stbc_outer_destroy(link->outer);
    free(link->draws.gaussians);
    free(link->information);
    free(link->decided);
    free(link->sent);
    free(link->llrs);
    free(link->results);
}

/* n new real Gaussians of variance 1/2. */
static inline const float *bpsk_draw(bpsk *link)
{
    STBC_PICK_KERNEL(stbc_draw, stbc_simd_best())(&link->draws);
    link->draws.first_frame += STBC_BATCH;
    return (const float *)link->draws.gaussians;
}

static inline void bpsk_receive(bpsk *link, const uint8_t *sent, float snr, float *llrs)
{
    const int n = link->n;
    const float clip = link->fading_clip;
    for (int i = 0; i < n; i++)
        llrs[i] = clip > 0 ? 0 : snr;
    for (int part = 0; clip > 0 && part < 2; part++) {
        const float *fading = bpsk_draw(link);
        for (int i = 0; i < n; i++)
            llrs[i] += snr * fading[i] * fading[i];
    }
    const float *noise = bpsk_draw(link);
    for (int i = 0; i < n; i++)
        llrs[i] = 4 * (llrs[i] * (float)(1 - 2 * sent[i]) + sqrtf(llrs[i]) * noise[i]);
    for (int i = 0; clip > 0 && i < n; i++)
        llrs[i] = fmaxf(-clip, fminf(llrs[i], clip));
}

static inline bool bpsk_failed(const bpsk *link, int block)
{
    return memcmp(link->information + block * link->k, link->decided + block * link->k, link->k) !=
           0;
}

/* Sends, decodes and counts one batch. */
static inline void bpsk_send(bpsk *link, double ebn0_db)
{
    const int k = link->k, n = link->n;
    for (int b = 0; b < link->batch; b++) {
        const float *signs = bpsk_draw(link);
        uint8_t *bits = link->information + b * k;
        for (int i = 0; i < k; i++)
            bits[i] = signs[i] < 0;
    }
    link->counts.seconds -= stbc_thread_cpu_seconds();
    for (int b = 0; b < link->batch; b++)
        stbc_outer_encode(link->outer, link->information + b * k, link->sent + b * n);
    link->counts.seconds += stbc_thread_cpu_seconds();
    const float snr = (float)(pow(10, ebn0_db / 10) * k / n);
    for (int b = 0; b < link->batch; b++)
        bpsk_receive(link, link->sent + b * n, snr, link->llrs + b * n);
    link->counts.seconds -= stbc_thread_cpu_seconds();
    stbc_outer_decode(link->outer, link->batch, link->llrs, link->decided, link->results, NULL);
    link->counts.seconds += stbc_thread_cpu_seconds();
    for (int b = 0; b < link->batch; b++) {
        link->counts.blocks++;
        link->counts.errors += bpsk_failed(link, b);
        link->counts.iterations += (uint64_t)link->results[b].iterations;
    }
}

/* Until either count is reached. */
static inline bpsk_counts bpsk_count(stbc_outer_spec spec, float fading_clip, double ebn0_db,
                                     uint64_t blocks, uint64_t errors)
{
    bpsk link = bpsk_open(spec, fading_clip);
    while (link.counts.blocks < blocks && link.counts.errors < errors)
        bpsk_send(&link, ebn0_db);
    bpsk_close(&link);
    return link.counts;
}

static inline double error_rate(bpsk_counts counts)
{
    return (double)counts.errors / (double)counts.blocks;
}

/* The difference of two rates, in its standard errors. */
static inline double excess(bpsk_counts a, bpsk_counts b)
{
    const double pooled = (double)(a.errors + b.errors) / (double)(a.blocks + b.blocks);
    return (error_rate(a) - error_rate(b)) /
           sqrt(pooled * (1 - pooled) * (1 / (double)a.blocks + 1 / (double)b.blocks));
}

#endif
