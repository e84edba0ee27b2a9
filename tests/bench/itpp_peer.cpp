#include "itpp_peer.h"

#include <itpp/base/random.h>
#include <itpp/comm/modulator_nd.h>

namespace
{

/* The real equivalent model, with IT++'s levels of unit energy. */
class Model
{
  public:
    explicit Model(const peer_link &settings)
        : link(settings), reals(2 * link.symbols), samples(link.rx_antennas * link.time_slots),
          amplitude(std::sqrt((link.levels * link.levels - 1) / 3.0)), pam(reals, link.levels),
          equivalent(2 * samples, reals)
    {
    }

    void set_channel(const stbc_complex *channel)
    {
        equivalent.zeros();
        const stbc_complex *weight = link.weights;
        for (int i = 0; i < reals; i++)
            for (int a = 0; a < link.tx_antennas; a++)
                for (int t = 0; t < link.time_slots; t++, weight++)
                    for (int r = 0; r < link.rx_antennas && *weight != 0.0; r++) {
                        const stbc_complex gain = channel[r * link.tx_antennas + a] * *weight;
                        equivalent(2 * (r * link.time_slots + t), i) += amplitude * gain.real();
                        equivalent(2 * (r * link.time_slots + t) + 1, i) += amplitude * gain.imag();
                    }
    }

    itpp::bvec decode(const itpp::vec &received)
    {
        const double radius = link.start_radius * std::sqrt(samples * link.noise_variance);
        pam.sphere_decoding(received, equivalent, radius, 1e9, link.growth, ratios);
        return ratios < 0;
    }

    const peer_link link;
    const int reals, samples;
    const double amplitude;
    itpp::ND_UPAM pam;
    itpp::mat equivalent;
    itpp::QLLRvec ratios;
};

} // namespace

uint64_t peer_run(const peer_link *link, unsigned seed, uint64_t frames)
{
    itpp::RNG_reset(seed);
    Model model(*link);
    const int bit_count = itpp::sum(model.pam.get_k());
    const double deviation = std::sqrt(link->noise_variance / 2);
    uint64_t failures = 0;
    for (uint64_t frame = 0; frame < frames; frame++) {
        const itpp::bvec bits = itpp::randb(bit_count);
        model.set_channel(itpp::randn_c(link->rx_antennas * link->tx_antennas)._data());
        const itpp::vec received = model.equivalent * model.pam.modulate_bits(bits) +
                                   deviation * itpp::randn(2 * model.samples);
        failures += model.decode(received) != bits;
    }
    return failures;
}

void peer_decode(const peer_link *link, const stbc_complex *channel, const stbc_complex *received,
                 stbc_complex *symbols)
{
    Model model(*link);
    model.set_channel(channel);
    const itpp::vec parts(reinterpret_cast<const double *>(received), 2 * model.samples);
    const itpp::vec levels = model.amplitude * model.pam.modulate_bits(model.decode(parts));
    for (int k = 0; k < link->symbols; k++)
        symbols[k] = {levels(2 * k), levels(2 * k + 1)};
}
