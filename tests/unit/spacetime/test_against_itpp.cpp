/* The built-in codes that IT++ has too, against its encoder. */
#include <cstdio>
#include <vector>

#include <itpp/comm/stc.h>
#include <itpp/stat/misc_stat.h>
#include <stbc/code.h>

namespace
{

struct pairing {
    const char *ours, *theirs;
    stbc_parameter parameter;
    int constellation_size;
    std::vector<int> symbols; /* ours, counted from 1 and with their signs, in IT++'s order */
};

/* The distance between the two codewords, each scaled to a norm of 1. */
double distance(const pairing &pair)
{
    stbc_code *code = nullptr;
    if (stbc_code_create_builtin(&code, pair.ours, &pair.parameter, pair.parameter.name ? 1 : 0,
                                 nullptr) != STBC_OK)
        return INFINITY;
    const int count = stbc_code_symbols(code), antennas = stbc_code_tx_antennas(code);
    const itpp::cvec symbols = itpp::randn_c(count);
    itpp::cvec reordered(count), ours(antennas * stbc_code_time_slots(code));
    for (int k = 0; k < count; k++)
        reordered[k] = symbols[std::abs(pair.symbols[k]) - 1] * (pair.symbols[k] < 0 ? -1.0 : 1.0);
    stbc_code_encode(code, symbols._data(), ours._data());
    stbc_code_destroy(code);
    /* Its rows are time slots. */
    itpp::STC peer(pair.theirs, pair.constellation_size, antennas, 1);
    const itpp::cvec theirs = itpp::cvectorize(peer.encode(reordered));
    return itpp::norm(ours / itpp::norm(ours) - theirs / itpp::norm(theirs));
}

} // namespace

int main()
{
    const pairing pairs[] = {
        {"golden", "Golden_2x2", {}, 4, {1, 2, 3, 4}},
        {"jafarkhani", "Jafarkhani_4xN", {}, 4, {1, 2, 3, 4}},
        {"qostbc-rotated", "Jafarkhani_4xN", {"phi", 0}, 4, {1, 2, 3, 4}},
        {"vblast", "V-BLAST_MxN", {"tx_antennas", 3}, 4, {1, 2, 3}},
        {"dsttd", "Double_Alamouti_4xN", {}, 4, {1, 3, 2, 4}},
        {"damen-2x2", "Damen_2x2", {}, 4, {1, 2, 3, -4}},
        {"damen-2x2", "Damen_2x2", {"lam", 0.521}, 16, {1, 2, 3, -4}},
    };
    std::printf("1..%zu\n", sizeof pairs / sizeof *pairs);
    for (const pairing &pair : pairs)
        std::printf("%s - %s\n", distance(pair) < 1e-12 ? "ok" : "not ok", pair.ours);
}
