/* The built-in codes, in the notation of a campaign file: rows are antennas, and ' conjugates.
 * docs/built-in-codes.md has their invariants, which the tests check. */
#include "spacetime/builtin_codes.h"

// clang-format off
const stbc_builtin_code stbc_catalogue[STBC_BUILTIN_CODES] = {
    {"liu", "The fast-decodable code of Liu et al.",
     "Liu, Helard, Helard and Crussiere, A Fast Decodable Full-Rate STBC with High Coding Gain "
     "for 4x2 MIMO Systems",
     STBC_PRINTED,
     .parameters = {{"rho", "atan((1 + sqrt(5))/2)"}},
     .let = {{"c", "cos(rho)"}, {"s", "sin(rho)"}, {"a1", "c*s1 + s*s3"}, {"a2", "c*s2 + s*s4"},
             {"b1", "c*s5 + s*s7"}, {"b2", "c*s6 + s*s8"}, {"p1", "s*s5 - c*s7"},
             {"p2", "s*s6 - c*s8"}, {"q1", "s*s1 - c*s3"}, {"q2", "s*s2 - c*s4"}},
     .matrix = "[a1, a2, b1, b2; "
               "-a2', a1', -b2', b1'; "
               "j*p1, j*p2, q1, q2; "
               "-j*p2', j*p1', -q2', q1']"},

    {"djabba", "Hottinen and Tirkkonen's DjABBA",
     "Hottinen and Tirkkonen, 2004",
     STBC_PRINTED,
     .parameters = {{"rho", "acos(0.8881)"}},
     .let = {{"c", "cos(rho)"}, {"s", "sin(rho)"}, {"a1", "c*s1 + s*s5"}, {"a2", "c*s2 + s*s6"},
             {"b1", "c*s3 + s*s7"}, {"b2", "c*s4 + s*s8"}, {"p1", "s*s3 - c*s7"},
             {"p2", "s*s4 - c*s8"}, {"q1", "s*s1 - c*s5"}, {"q2", "s*s2 - c*s6"}},
     .matrix = "[a1, a2, b1, b2; "
               "-a2', a1', -b2', b1'; "
               "j*p1, j*p2, q1, q2; "
               "-j*p2', j*p1', -q2', q1']"},

    {"srinath-rajan", "Srinath and Rajan: two CIOD layers",
     "Srinath and Rajan, IEEE J. Sel. Topics Signal Process. 3(6), 2009",
     STBC_RECALLED, .evidence = "it reproduces the minimum determinant that Liu et al. give",
     .let = {{"g", "exp(j*atan(2)/2)"}, {"v1", "re(g*s1) + j*im(g*s3)"},
             {"v2", "re(g*s2) + j*im(g*s4)"}, {"v3", "re(g*s3) + j*im(g*s1)"},
             {"v4", "re(g*s4) + j*im(g*s2)"}, {"v5", "re(g*s5) + j*im(g*s7)"},
             {"v6", "re(g*s6) + j*im(g*s8)"}, {"v7", "re(g*s7) + j*im(g*s5)"},
             {"v8", "re(g*s8) + j*im(g*s6)"}, {"w", "exp(j*pi/4)"}},
     .matrix = "[v1, -v2', w*v5, -w*v6'; "
               "v2, v1', w*v6, w*v5'; "
               "w*v7, -w*v8', v3, -v4'; "
               "w*v8, w*v7', v4, v3']"},

    {"3d-mimo", "3D MIMO: Alamouti over two Golden codewords",
     "Nasser, Helard and Crussiere, 2008",
     STBC_RECALLED, .evidence = "it reproduces the minimum determinant that Liu et al. give",
     .let = {{"t", "(1 + sqrt(5))/2"}, {"u", "1 - t"}, {"a", "(1 + j*u)/sqrt(5)"},
             {"b", "(1 + j*t)/sqrt(5)"}, {"g1", "a*(s1 + t*s2)"}, {"g2", "a*(s3 + t*s4)"},
             {"g3", "j*b*(s3 + u*s4)"}, {"g4", "b*(s1 + u*s2)"}, {"g5", "a*(s5 + t*s6)"},
             {"g6", "a*(s7 + t*s8)"}, {"g7", "j*b*(s7 + u*s8)"}, {"g8", "b*(s5 + u*s6)"}},
     .matrix = "[g1, g2, -g5', -g6'; g3, g4, -g7', -g8'; g5, g6, g1', g2'; g7, g8, g3', g4']"},

    {"ifs", "Ismail, Fiorina and Sari, rate 2",
     "Ismail, Fiorina and Sari, A new family of low-complexity decodable STBCs for four transmit"
     " antennas, 2013",
     STBC_RECALLED, .evidence = "it reproduces the minimum determinant that Liu et al. give",
     .let = {{"k", "sqrt(3/5)"}, {"w", "exp(j*atan(1/2))"}, {"a1", "re(s1) + j*k*re(s3)"},
             {"b1", "im(s1) + j*k*im(s3)"}, {"c1", "re(s2) + j*k*re(s4)"},
             {"d1", "im(s4) - j*k*im(s2)"}, {"a2", "re(s5) + j*k*re(s7)"},
             {"b2", "im(s5) + j*k*im(s7)"}, {"c2", "re(s6) + j*k*re(s8)"},
             {"d2", "im(s8) - j*k*im(s6)"}},
     .matrix = "sqrt(5/8) * [a1 - w*a2, b1 + w*b2, c1 + w*c2, -d1 + w*d2; "
               "-b1' + w*b2', a1' + w*a2', -d1 - w*d2, -c1 + w*c2; "
               "-c1' + w*c2', d1 + w*d2, a1' + w*a2', b1 - w*b2; "
               "d1 - w*d2, c1' + w*c2', -b1' - w*b2', a1 - w*a2]"},

    {"bhv", "Biglieri, Hong and Viterbo, with the rotation for QPSK",
     "Biglieri, Hong and Viterbo, IEEE Trans. Inf. Theory 55(2), 2009",
     STBC_RECALLED, .evidence = "its determinant is 0, as Liu et al. give, which says little",
     .let = {{"w", "exp(2*j*pi/7)"}, {"z1", "w*(s5 + s6 + s7 + s8)/2"},
             {"z2", "w^2*(s5 + j*s6 - s7 - j*s8)/2"}, {"z3", "w^5*(s5 - s6 + s7 - s8)/2"},
             {"z4", "w^6*(s5 - j*s6 - s7 + j*s8)/2"}, {"p1", "s1 + z1"}, {"p2", "s2 + z2"},
             {"p3", "s3 + z3"}, {"p4", "s4 + z4"}, {"q1", "s1 - z1"}, {"q2", "s2 - z2"},
             {"q3", "s3 - z3"}, {"q4", "s4 - z4"}},
     .matrix = "sqrt(1/2) * [p1, -p2', -p3', p4; "
               "p2, p1', -p4', -p3; "
               "q3, -q4', q1', -q2; "
               "q4, q3', q2', q1]"},

    {"perfect-4x2", "The 4x4 Perfect code, cut to its first two layers",
     "Oggier, Rekaya, Belfiore and Viterbo, IEEE Trans. Inf. Theory 52(9), 2006",
     STBC_RECALLED,
     .evidence = "it reproduces a published determinant and decoding cost, also recalled",
     .let = {{"t1", "2*cos(2*pi/15)"}, {"t2", "2*cos(4*pi/15)"}, {"t3", "2*cos(8*pi/15)"},
             {"t4", "2*cos(16*pi/15)"}, {"a1", "1 - 3*j + j*t1^2"},
             {"b1", "(1 - 3*j)*t1 + j*t1^3"}, {"c1", "-j + (-3 + 4*j)*t1 + (1 - j)*t1^3"},
             {"d1", "-1 + j - 3*t1 + t1^2 + t1^3"}, {"a2", "1 - 3*j + j*t2^2"},
             {"b2", "(1 - 3*j)*t2 + j*t2^3"}, {"c2", "-j + (-3 + 4*j)*t2 + (1 - j)*t2^3"},
             {"d2", "-1 + j - 3*t2 + t2^2 + t2^3"}, {"a3", "1 - 3*j + j*t3^2"},
             {"b3", "(1 - 3*j)*t3 + j*t3^3"}, {"c3", "-j + (-3 + 4*j)*t3 + (1 - j)*t3^3"},
             {"d3", "-1 + j - 3*t3 + t3^2 + t3^3"}, {"a4", "1 - 3*j + j*t4^2"},
             {"b4", "(1 - 3*j)*t4 + j*t4^3"}, {"c4", "-j + (-3 + 4*j)*t4 + (1 - j)*t4^3"},
             {"d4", "-1 + j - 3*t4 + t4^2 + t4^3"}},
     .matrix = "[a1*s1 + b1*s2 + c1*s3 + d1*s4, a1*s5 + b1*s6 + c1*s7 + d1*s8, 0, 0; "
               "0, a2*s1 + b2*s2 + c2*s3 + d2*s4, a2*s5 + b2*s6 + c2*s7 + d2*s8, 0; "
               "0, 0, a3*s1 + b3*s2 + c3*s3 + d3*s4, a3*s5 + b3*s6 + c3*s7 + d3*s8; "
               "j*(a4*s5 + b4*s6 + c4*s7 + d4*s8), 0, 0, a4*s1 + b4*s2 + c4*s3 + d4*s4]"},

    {"mido-a4", "A MIDO code over the fifth roots of unity",
     "Vehkalahti, Hollanti and Oggier, IEEE Trans. Inf. Theory 58(4), 2012",
     STBC_RECALLED,
     .evidence = "only its rank and decoding cost can be compared, and the pairing into QAM "
                 "symbols is ours",
     .let = {{"r", "(8/9)^(1/4)"}, {"z", "exp(2*j*pi/5)"}, {"w", "z^3"}, {"a1", "1 - z"},
             {"a2", "z - z^2"}, {"a3", "z^2 - z^3"}, {"a4", "z^3 - z^4"}, {"b1", "1 - w"},
             {"b2", "w - w^2"}, {"b3", "w^2 - w^3"}, {"b4", "w^3 - w^4"},
             {"x0", "a1*re(s1) + a2*im(s1) + a3*re(s2) + a4*im(s2)"},
             {"x1", "a1*re(s3) + a2*im(s3) + a3*re(s4) + a4*im(s4)"},
             {"x2", "a1*re(s5) + a2*im(s5) + a3*re(s6) + a4*im(s6)"},
             {"x3", "a1*re(s7) + a2*im(s7) + a3*re(s8) + a4*im(s8)"},
             {"y0", "b1*re(s1) + b2*im(s1) + b3*re(s2) + b4*im(s2)"},
             {"y1", "b1*re(s3) + b2*im(s3) + b3*re(s4) + b4*im(s4)"},
             {"y2", "b1*re(s5) + b2*im(s5) + b3*re(s6) + b4*im(s6)"},
             {"y3", "b1*re(s7) + b2*im(s7) + b3*re(s8) + b4*im(s8)"}},
     .matrix = "[x0, -r^2*x1', -r^3*y3, -r*y2'; "
               "r^2*x1, x0', r*y2, -r^3*y3'; "
               "r*x2, -r^3*x3', y0, -r^2*y1'; "
               "r^3*x3, r*x2', r^2*y1, y0']"},

    {"mido-a4-fast", "mido-a4 with a basis that decodes faster",
     "Vehkalahti, Hollanti and Oggier, IEEE Trans. Inf. Theory 58(4), 2012",
     STBC_RECALLED,
     .evidence = "only its rank and decoding cost can be compared, and the pairing into QAM "
                 "symbols is ours",
     .let = {{"r", "(8/9)^(1/4)"}, {"z", "exp(2*j*pi/5)"}, {"w", "z^3"}, {"a1", "1"},
             {"a2", "(z + conj(z)) / 2"}, {"a3", "(z - conj(z)) / 2"},
             {"a4", "(z^2 - conj(z^2)) / 4"}, {"b1", "1"}, {"b2", "(w + conj(w)) / 2"},
             {"b3", "(w - conj(w)) / 2"}, {"b4", "(w^2 - conj(w^2)) / 4"},
             {"x0", "a1*re(s1) + a2*im(s1) + a3*re(s2) + a4*im(s2)"},
             {"x1", "a1*re(s3) + a2*im(s3) + a3*re(s4) + a4*im(s4)"},
             {"x2", "a1*re(s5) + a2*im(s5) + a3*re(s6) + a4*im(s6)"},
             {"x3", "a1*re(s7) + a2*im(s7) + a3*re(s8) + a4*im(s8)"},
             {"y0", "b1*re(s1) + b2*im(s1) + b3*re(s2) + b4*im(s2)"},
             {"y1", "b1*re(s3) + b2*im(s3) + b3*re(s4) + b4*im(s4)"},
             {"y2", "b1*re(s5) + b2*im(s5) + b3*re(s6) + b4*im(s6)"},
             {"y3", "b1*re(s7) + b2*im(s7) + b3*re(s8) + b4*im(s8)"}},
     .matrix = "[x0, -r^2*x1', -r^3*y3, -r*y2'; "
               "r^2*x1, x0', r*y2, -r^3*y3'; "
               "r*x2, -r^3*x3', y0, -r^2*y1'; "
               "r^3*x3, r*x2', r^2*y1, y0']"},

    {"dsttd", "Double space-time transmit diversity",
     "Texas Instruments, 3GPP TSG-RAN WG1, 2001; Onggosanusi, Dabak and Schmidl, WCNC 2002",
     STBC_SEEN, .evidence = "IT++, with s2 and s3 exchanged",
     .matrix = "[s1, -s2'; s2, s1'; s3, -s4'; s4, s3']"},

    {"ifs-rate1", "Ismail, Fiorina and Sari, rate 1",
     "Ismail, Fiorina and Sari, 2011",
     STBC_RECALLED, .evidence = "it has full rank",
     .let = {{"w", "exp(j*acos(1/5)/2)"}},
     .matrix = "[s1, s2, s3, -w*s4; "
               "-s2', s1', -w*s4', -s3; "
               "-s3', w*s4, s1', s2; "
               "w*s4', s3', -s2', s1]"},

    {"ifs-fgd", "One layer of ifs: fast group decodable",
     "Ismail, Fiorina and Sari, A new family of low-complexity decodable STBCs for four transmit"
     " antennas, 2013",
     STBC_RECALLED,
     .evidence = "its determinant is the same for QPSK and 16-QAM, as the paper's abstract says "
                 "of every QAM",
     .let = {{"k", "sqrt(3/5)"}, {"a", "re(s1) + j*k*re(s3)"}, {"b", "im(s1) + j*k*im(s3)"},
             {"c", "re(s2) + j*k*re(s4)"}, {"d", "im(s4) - j*k*im(s2)"}},
     .matrix = "[a, b, c, -d; -b', a', -d, -c; -c', d, a', b; d, c', -b', a]"},

    {"ciod", "Coordinate-interleaved orthogonal design",
     "Khan and Rajan, IEEE Trans. Inf. Theory 52(5), 2006",
     STBC_RECALLED, .evidence = "it reproduces a published determinant, also recalled",
     .let = {{"g", "exp(j*atan(2)/2)"}, {"v1", "re(g*s1) + j*im(g*s3)"},
             {"v2", "re(g*s2) + j*im(g*s4)"}, {"v3", "re(g*s3) + j*im(g*s1)"},
             {"v4", "re(g*s4) + j*im(g*s2)"}},
     .matrix = "sqrt(2) * [v1, -v2', 0, 0; v2, v1', 0, 0; 0, 0, v3, -v4'; 0, 0, v4, v3']"},

    {"jafarkhani", "Jafarkhani's quasi-orthogonal code",
     "Jafarkhani, IEEE Trans. Commun. 49(1), 2001",
     STBC_SEEN, .evidence = "IT++",
     .matrix = "[s1, -s2', -s3', s4; s2, s1', -s4', -s3; s3, -s4', s1', -s2; s4, s3', s2', s1]"},

    {"qostbc-rotated", "Jafarkhani's code with two symbols rotated",
     "Sharma and Papadias, IEEE Trans. Commun. 51(3), 2003; Su and Xia, IEEE Trans. Inf. Theory "
     "50(10), 2004",
     STBC_SEEN,
     .evidence = "IT++ but for the rotation, which is recalled and reproduces a recalled "
                 "determinant",
     .parameters = {{"phi", "pi/4"}},
     .let = {{"u3", "exp(j*phi)*s3"}, {"u4", "exp(j*phi)*s4"}},
     .matrix = "[s1, -s2', -u3', u4; s2, s1', -u4', -u3; u3, -u4', s1', -s2; u4, u3', s2', s1]"},

    {"abba", "The ABBA code",
     "Tirkkonen, Boariu and Hottinen, ISSSTA 2000",
     STBC_SEEN, .evidence = "a public MATLAB encoder, which does not use this name",
     .matrix = "[s1, -s2', s3, -s4'; s2, s1', s4, s3'; s3, -s4', s1, -s2'; s4, s3', s2, s1']"},

    {"mdc-qostbc", "Quasi-orthogonal, of minimum decoding complexity",
     "Yuen, Guan and Tjhung, IEEE Trans. Wireless Commun. 4(5), 2005",
     STBC_RECALLED,
     .evidence = "it reproduces a published determinant and decoding cost, also recalled",
     .let = {{"g", "exp(j*atan(1/2) / 2)"}, {"x1", "g*s1"}, {"x2", "g*s2"}, {"x3", "g*s3"},
             {"x4", "g*s4"}, {"u1", "re(x1) + j*re(x3)"}, {"u2", "re(x2) + j*re(x4)"},
             {"u3", "-im(x1) + j*im(x3)"}, {"u4", "-im(x2) + j*im(x4)"}},
     .matrix = "[u1, -u2', u3, -u4'; u2, u1', u4, u3'; u3, -u4', u1, -u2'; u4, u3', u2, u1']"},

    {"dast-4", "Diagonal algebraic code, with the complex rotation",
     "Damen, Abed-Meraim and Belfiore, IEEE Trans. Inf. Theory 48(3), 2002; the rotation is that"
     " of Giraud, Boutillon and Belfiore, IEEE Trans. Inf. Theory 43(3), 1997",
     STBC_RECALLED,
     .evidence = "it reproduces a published determinant, also recalled; the first paper is "
                 "recalled to use a real rotation, so its curves may differ",
     .let = {{"t1", "exp(j*1*pi/8)"}, {"t2", "exp(j*5*pi/8)"}, {"t3", "exp(j*9*pi/8)"},
             {"t4", "exp(j*13*pi/8)"}, {"x1", "s1 + t1*s2 + t1^2*s3 + t1^3*s4"},
             {"x2", "s1 + t2*s2 + t2^2*s3 + t2^3*s4"}, {"x3", "s1 + t3*s2 + t3^2*s3 + t3^3*s4"},
             {"x4", "s1 + t4*s2 + t4^2*s3 + t4^3*s4"}},
     .matrix = "[x1, x1, x1, x1; x2, -x2, x2, -x2; x3, x3, -x3, -x3; x4, -x4, -x4, x4]"},

    {"lte-sfbc-fstd", "LTE's transmit diversity; the slots are subcarriers",
     "3GPP TS 36.211, 6.3.4.3",
     STBC_SEEN, .evidence = "srsRAN",
     .matrix = "[s1, s2, 0, 0; 0, 0, s3, s4; -s2', s1', 0, 0; 0, 0, -s4', s3']"},

    {"cod34", "Complex orthogonal design of rate 3/4",
     "Tirkkonen and Hottinen, IEEE Trans. Inf. Theory 48(2), 2002",
     STBC_RECALLED, .evidence = "it is orthogonal",
     .matrix = "sqrt(4/3) * [s1, s2, s3, 0; "
               "-s2', s1', 0, -s3; "
               "-s3', 0, s1', s2; "
               "0, s3', -s2', s1]"},

    {"ostbc34-4", "Another form of cod34",
     "Tirkkonen and Hottinen, IEEE Trans. Inf. Theory 48(2), 2002",
     STBC_SEEN, .evidence = "the documentation of comnum-mimo",
     .matrix = "[s1, -s2', -s3', 0; s2, s1', 0, -s3'; s3, 0, s1', s2'; 0, s3, -s2, s1]"},

    {"ostbc34-3", "Orthogonal design of rate 3/4 for three antennas",
     "Tirkkonen and Hottinen, IEEE Trans. Inf. Theory 48(2), 2002",
     STBC_SEEN, .evidence = "the documentation of comnum-mimo",
     .matrix = "[s1, -s2', -s3', 0; s2, s1', 0, -s3'; s3, 0, s1', s2']"},

    {"tarokh-h4", "The orthogonal design H4",
     "Tarokh, Jafarkhani and Calderbank, IEEE Trans. Inf. Theory 45(5), 1999",
     STBC_RECALLED, .evidence = "it is orthogonal",
     .let = {{"u", "s3 / sqrt(2)"}},
     .matrix = "[s1, -s2', u', u'; "
               "s2, s1', u', -u'; "
               "u, u, -re(s1) + j*im(s2), re(s2) + j*im(s1); "
               "u, -u, -re(s2) + j*im(s1), -re(s1) - j*im(s2)]"},

    {"tarokh-h3", "The orthogonal design H3",
     "Tarokh, Jafarkhani and Calderbank, IEEE Trans. Inf. Theory 45(5), 1999",
     STBC_RECALLED, .evidence = "it is orthogonal",
     .let = {{"u", "s3 / sqrt(2)"}},
     .matrix = "[s1, -s2', u', u'; "
               "s2, s1', u', -u'; "
               "u, u, -re(s1) + j*im(s2), re(s2) + j*im(s1)]"},

    {"tarokh-g4", "The orthogonal design G4",
     "Tarokh, Jafarkhani and Calderbank, IEEE Trans. Inf. Theory 45(5), 1999",
     STBC_SEEN, .evidence = "an encyclopaedia article",
     .matrix = "[s1, -s2, -s3, -s4, s1', -s2', -s3', -s4'; "
               "s2, s1, s4, -s3, s2', s1', s4', -s3'; "
               "s3, -s4, s1, s2, s3', -s4', s1', s2'; "
               "s4, s3, -s2, s1, s4', s3', -s2', s1']"},

    {"tarokh-g3", "The orthogonal design G3",
     "Tarokh, Jafarkhani and Calderbank, IEEE Trans. Inf. Theory 45(5), 1999",
     STBC_SEEN,
     .evidence = "the programs of Cho, Kim, Yang and Kang, MIMO-OFDM Wireless Communications "
                 "with MATLAB",
     .matrix = "[s1, -s2, -s3, -s4, s1', -s2', -s3', -s4'; "
               "s2, s1, s4, -s3, s2', s1', s4', -s3'; "
               "s3, -s4, s1, s2, s3', -s4', s1', s2']"},

    {"perfect-4x4", "The 4x4 Perfect code",
     "Oggier, Rekaya, Belfiore and Viterbo, IEEE Trans. Inf. Theory 52(9), 2006",
     STBC_RECALLED,
     .evidence = "a partial search reaches a published determinant, also recalled",
     .let = {{"t1", "2*cos(2*pi/15)"}, {"t2", "2*cos(4*pi/15)"}, {"t3", "2*cos(8*pi/15)"},
             {"t4", "2*cos(16*pi/15)"}, {"a1", "1 - 3*j + j*t1^2"},
             {"b1", "(1 - 3*j)*t1 + j*t1^3"}, {"c1", "-j + (-3 + 4*j)*t1 + (1 - j)*t1^3"},
             {"d1", "-1 + j - 3*t1 + t1^2 + t1^3"}, {"a2", "1 - 3*j + j*t2^2"},
             {"b2", "(1 - 3*j)*t2 + j*t2^3"}, {"c2", "-j + (-3 + 4*j)*t2 + (1 - j)*t2^3"},
             {"d2", "-1 + j - 3*t2 + t2^2 + t2^3"}, {"a3", "1 - 3*j + j*t3^2"},
             {"b3", "(1 - 3*j)*t3 + j*t3^3"}, {"c3", "-j + (-3 + 4*j)*t3 + (1 - j)*t3^3"},
             {"d3", "-1 + j - 3*t3 + t3^2 + t3^3"}, {"a4", "1 - 3*j + j*t4^2"},
             {"b4", "(1 - 3*j)*t4 + j*t4^3"}, {"c4", "-j + (-3 + 4*j)*t4 + (1 - j)*t4^3"},
             {"d4", "-1 + j - 3*t4 + t4^2 + t4^3"}},
     .matrix = "[a1*s1 + b1*s2 + c1*s3 + d1*s4, a1*s5 + b1*s6 + c1*s7 + d1*s8, a1*s9 + b1*s10 + "
               "c1*s11 + d1*s12, a1*s13 + b1*s14 + c1*s15 + d1*s16; "
               "j*(a2*s13 + b2*s14 + c2*s15 + d2*s16), a2*s1 + b2*s2 + c2*s3 + d2*s4, a2*s5 + "
               "b2*s6 + c2*s7 + d2*s8, a2*s9 + b2*s10 + c2*s11 + d2*s12; "
               "j*(a3*s9 + b3*s10 + c3*s11 + d3*s12), j*(a3*s13 + b3*s14 + c3*s15 + d3*s16), "
               "a3*s1 + b3*s2 + c3*s3 + d3*s4, a3*s5 + b3*s6 + c3*s7 + d3*s8; "
               "j*(a4*s5 + b4*s6 + c4*s7 + d4*s8), j*(a4*s9 + b4*s10 + c4*s11 + d4*s12), "
               "j*(a4*s13 + b4*s14 + c4*s15 + d4*s16), a4*s1 + b4*s2 + c4*s3 + d4*s4]"},

    {"perfect-3x3", "The 3x3 Perfect code; it needs 4hex, 8hex or 16hex",
     "Oggier, Rekaya, Belfiore and Viterbo, IEEE Trans. Inf. Theory 52(9), 2006",
     STBC_RECALLED,
     .evidence = "a partial search reaches a published determinant, also recalled",
     .modulation = "4hex",
     .let = {{"w", "exp(2*j*pi/3)"}, {"t1", "2*cos(2*pi/7)"}, {"t2", "2*cos(4*pi/7)"},
             {"t3", "2*cos(8*pi/7)"}, {"a1", "1 + w + t1"}, {"b1", "-1 - 2*w + w*t1^2"},
             {"c1", "-1 - 2*w + (1 + w)*t1 + (1 + w)*t1^2"}, {"a2", "1 + w + t2"},
             {"b2", "-1 - 2*w + w*t2^2"}, {"c2", "-1 - 2*w + (1 + w)*t2 + (1 + w)*t2^2"},
             {"a3", "1 + w + t3"}, {"b3", "-1 - 2*w + w*t3^2"},
             {"c3", "-1 - 2*w + (1 + w)*t3 + (1 + w)*t3^2"}},
     .matrix = "[a1*s1 + b1*s2 + c1*s3, a1*s4 + b1*s5 + c1*s6, a1*s7 + b1*s8 + c1*s9; "
               "w*(a2*s7 + b2*s8 + c2*s9), a2*s1 + b2*s2 + c2*s3, a2*s4 + b2*s5 + c2*s6; "
               "w*(a3*s4 + b3*s5 + c3*s6), w*(a3*s7 + b3*s8 + c3*s9), a3*s1 + b3*s2 + c3*s3]"},

    {"golden", "The Golden code",
     "Belfiore, Rekaya and Viterbo, IEEE Trans. Inf. Theory 51(4), 2005",
     STBC_SEEN, .evidence = "IT++",
     .let = {{"t", "(1 + sqrt(5))/2"}, {"u", "1 - t"}, {"a", "(1 + j*u)/sqrt(5)"},
             {"b", "(1 + j*t)/sqrt(5)"}},
     .matrix = "[a*(s1 + t*s2), a*(s3 + t*s4); j*b*(s3 + u*s4), b*(s1 + u*s2)]"},

    {"wimax-c", "WiMAX's matrix C, a variant of the Golden code",
     "IEEE 802.16e-2005, matrix C for two antennas",
     STBC_RECALLED, .evidence = "it reproduces a published determinant, also recalled",
     .let = {{"r", "(sqrt(5) - 1) / 2"}},
     .matrix = "[s1 + j*r*s4, r*s2 + s3; s2 - r*s3, j*r*s1 + s4]"},

    {"srinath-rajan-2x2", "Srinath and Rajan: two 2x2 CIOD layers",
     "Srinath and Rajan, IEEE J. Sel. Topics Signal Process. 3(6), 2009",
     STBC_RECALLED,
     .evidence = "it reproduces a published determinant and decoding cost, also recalled",
     .let = {{"g", "exp(j*atan(2) / 2)"}, {"x1", "g*s1"}, {"x2", "g*s2"}, {"x3", "g*s3"},
             {"x4", "g*s4"}, {"w", "exp(j*pi/4)"}},
     .matrix = "[re(x1) + j*im(x2), w*(re(x3) + j*im(x4)); "
               "w*(re(x4) + j*im(x3)), re(x2) + j*im(x1)]"},

    {"silver", "The Silver code",
     "Hottinen, Tirkkonen and Wichman, Multi-antenna Transceiver Techniques for 3G and Beyond, "
     "2003; Paredes, Gershman and Gharavi-Alkhansari, IEEE Trans. Signal Process. 56(2), 2008",
     STBC_RECALLED,
     .evidence = "it reproduces a published determinant and decoding cost, also recalled",
     .let = {{"z1", "((1 + j)*s3 + (-1 + 2*j)*s4) / sqrt(7)"},
             {"z2", "((1 + 2*j)*s3 + (1 - j)*s4) / sqrt(7)"}},
     .matrix = "[s1 + z1, -s2' - z2'; s2 - z2, s1' - z1']"},

    {"sezginer-sari", "Sezginer and Sari's code",
     "Sezginer and Sari, IEEE Commun. Lett. 11(12), 2007",
     STBC_RECALLED,
     .evidence = "it reproduces a published determinant and decoding cost, also recalled",
     .let = {{"b", "((1 - sqrt(7)) + j*(1 + sqrt(7))) / 4"}, {"d", "-j*b"}},
     .matrix = "[s1 + b*s3, -s2' - d*s4'; s2 + b*s4, s1' + d*s3']"},

    {"tilted-qam", "Yao and Wornell's tilted QAM",
     "Yao and Wornell, Globecom 2003",
     STBC_RECALLED, .evidence = "it reproduces a published determinant, also recalled",
     .let = {{"a", "atan(1/2) / 2"}, {"b", "atan(2) / 2"}},
     .matrix = "[cos(a)*s1 - sin(a)*s2, sin(b)*s3 + cos(b)*s4; "
               "cos(b)*s3 - sin(b)*s4, sin(a)*s1 + cos(a)*s2]"},

    {"damen-2x2", "Number-theoretic code; for 16-QAM, set lam = 0.521",
     "Damen, Tewfik and Belfiore, IEEE Trans. Inf. Theory 48(3), 2002",
     STBC_SEEN,
     .evidence = "IT++, with s4 negated; it also reproduces two recalled determinants",
     .parameters = {{"lam", "0.5"}},
     .let = {{"p", "exp(j*lam)"}, {"t", "exp(j*lam/2)"}},
     .matrix = "[s1 + p*s2, t*(s3 - p*s4); t*(s3 + p*s4), s1 - p*s2]"},

    {"tast-2x2", "Threaded algebraic code",
     "El Gamal and Damen, IEEE Trans. Inf. Theory 49(5), 2003",
     STBC_RECALLED, .evidence = "only its rank can be compared",
     .let = {{"w", "exp(j*pi/4)"}, {"t", "exp(j*pi/12)"}},
     .matrix = "[s1 + w*s2, t*(s3 + w*s4); t*(s3 - w*s4), s1 - w*s2]"},

    {"ciod-2x2", "Coordinate-interleaved design for two antennas",
     "Khan and Rajan, IEEE Trans. Inf. Theory 52(5), 2006",
     STBC_RECALLED, .evidence = "it reproduces a published determinant, also recalled",
     .let = {{"g", "exp(j*atan(2) / 2)"}, {"x1", "g*s1"}, {"x2", "g*s2"}},
     .matrix = "[re(x1) + j*im(x2), 0; 0, re(x2) + j*im(x1)]"},

    {"dast-2", "Diagonal algebraic code for two antennas",
     "Damen, Abed-Meraim and Belfiore, IEEE Trans. Inf. Theory 48(3), 2002",
     STBC_RECALLED, .evidence = "it reproduces a published determinant, also recalled",
     .let = {{"t", "atan(2) / 2"}, {"x1", "cos(t)*s1 + sin(t)*s2"},
             {"x2", "-sin(t)*s1 + cos(t)*s2"}},
     .matrix = "[x1, x1; x2, -x2]"},

    {"alamouti", "Alamouti's orthogonal code",
     "Alamouti, IEEE J. Sel. Areas Commun. 16(8), 1998",
     STBC_PRINTED,
     .matrix = "[s1, s2; -s2', s1']"},

    {"vblast", "Spatial multiplexing: one symbol per antenna",
     "Wolniansky, Foschini, Golden and Valenzuela, ISSSE 1998",
     STBC_SEEN, .evidence = "IT++",
     .parameters = {{"tx_antennas", "2"}}},
};
// clang-format on
