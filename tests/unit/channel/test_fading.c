/* The moments of every channel model, as the transmitter makes it. */
#include "channel/transmitter.h"
#include "fixtures.h"

enum { RX = 3, TX = 4, SLOTS = 4, ENTRIES = RX * TX, BATCHES = 300 };

/* The true H of each time slot, then the receiver's. */
enum { KNOWN = SLOTS * ENTRIES, VALUES = KNOWN + ENTRIES };

static double gain(const stbc_channel *channel, int antenna)
{
    double total = 0;
    for (int a = 0; a < TX; a++)
        total += pow(10, channel->tx_gain_db[a] / 10);
    return sqrt(pow(10, channel->tx_gain_db[antenna] / 10) * TX / total);
}

static double scattered_share(const stbc_channel *channel)
{
    return channel->model == STBC_RICIAN ? 1 / (1 + pow(10, channel->k_factor_db / 10)) : 1;
}

static double mean(const stbc_channel *channel, int i)
{
    return gain(channel, i % TX) * sqrt(1 - scattered_share(channel));
}

/* The receiver's H stands for the mean over the slots. */
static double time_correlation(const stbc_channel *channel, int first, int second)
{
    double sum = 0;
    for (int t = 0; t < SLOTS; t++)
        for (int u = 0; u < SLOTS; u++)
            sum += j0(2 * M_PI * channel->doppler *
                      ((first < SLOTS ? first : t) - (second < SLOTS ? second : u)));
    return sum / (SLOTS * SLOTS);
}

static double covariance(const stbc_channel *channel, int i, int j)
{
    const double spatial = pow(channel->tx_correlation, fabs((double)(i % TX - j % TX))) *
                           pow(channel->rx_correlation, fabs(floor(i % ENTRIES / (double)TX) -
                                                             floor(j % ENTRIES / (double)TX)));
    return gain(channel, i % TX) * gain(channel, j % TX) * scattered_share(channel) * spatial *
               time_correlation(channel, i / ENTRIES, j / ENTRIES) +
           (i == j && i >= KNOWN ? channel->csi_error : 0);
}

typedef struct {
    stbc_complex first[VALUES], second[VALUES][VALUES], improper[VALUES];
} sums;

static void add_frame(sums *s, const stbc_transmitter *t, const stbc_channel *channel, int lane)
{
    stbc_complex h[VALUES];
    for (int slot = 0; slot < SLOTS; slot++)
        stbc_slots_read(t->fading + slot * t->fading_stride, ENTRIES, lane, h + slot * ENTRIES);
    stbc_slots_read(t->channel, ENTRIES, lane, h + KNOWN);
    double means[TX];
    for (int a = 0; a < TX; a++)
        means[a] = mean(channel, a);
    for (int i = 0; i < VALUES; i++) {
        h[i] -= means[i % TX];
        s->first[i] += h[i];
        s->improper[i] += h[i] * h[i];
        for (int j = 0; j <= i; j++)
            s->second[i][j] += h[i] * conj(h[j]);
    }
}

/* The errors are complex, so 4 standard errors are passed once in 9 million times. */
static void check_moments(stbc_channel channel)
{
    stbc_link link = builtin_link("liu", "qpsk", RX);
    stbc_transmitter t;
    stbc_error error;
    assert_ok(stbc_transmitter_init(&t, link.code, link.constellation, RX, &channel,
                                    stbc_simd_best(), &error));
    static sums s;
    memset(&s, 0, sizeof s);
    for (uint64_t batch = 0; batch < BATCHES; batch++) {
        stbc_transmitter_run(&t, (stbc_stream){1, 0}, batch * STBC_BATCH, 1);
        for (int lane = 0; lane < STBC_BATCH; lane++)
            add_frame(&s, &t, &channel, lane);
    }
    const double frames = BATCHES * STBC_BATCH;
    for (int i = 0; i < VALUES; i++) {
        const double power = covariance(&channel, i, i);
        assert_near(cabs(s.first[i]) / frames, 0, 4 * sqrt(power / frames));
        assert_near(cabs(s.improper[i]) / frames, 0, 4 * power * sqrt(2 / frames));
        for (int j = 0; j <= i; j++)
            assert_near(cabs(s.second[i][j] / frames - covariance(&channel, i, j)), 0,
                        4 * sqrt(power * covariance(&channel, j, j) / frames));
    }
    stbc_transmitter_release(&t);
    stbc_link_release(&link);
}

TEST(rayleigh)
{
    check_moments((stbc_channel){0});
}

TEST(rician)
{
    check_moments((stbc_channel){.model = STBC_RICIAN, .k_factor_db = 6});
}

TEST(kronecker_correlation)
{
    check_moments((stbc_channel){.tx_correlation = 0.8, .rx_correlation = -0.4});
    check_moments((stbc_channel){.tx_correlation = 1});
}

TEST(unequal_gains)
{
    check_moments((stbc_channel){.tx_gain_db = {3, 0, -12, -20}});
}

TEST(estimation_error)
{
    check_moments((stbc_channel){.csi_error = 0.3});
}

TEST(doppler)
{
    check_moments((stbc_channel){.doppler = 0.12});
    check_moments((stbc_channel){.doppler = 1e-4});
}

TEST(all_together)
{
    check_moments((stbc_channel){STBC_RICIAN, -2, 0.5, 0.7, {0, 0, -6, -6}, 0.1, .doppler = 0.08});
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rayleigh),
        cmocka_unit_test(rician),
        cmocka_unit_test(kronecker_correlation),
        cmocka_unit_test(unequal_gains),
        cmocka_unit_test(estimation_error),
        cmocka_unit_test(doppler),
        cmocka_unit_test(all_together),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
