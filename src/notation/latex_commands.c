#include "notation/latex_commands.h"

#include "base/common.h"
#include "notation/text.h"

// clang-format off
#define PLAIN(name, plain) {name, STBC_LATEX_PLAIN, plain}
#define LETTER(name) {name, STBC_LATEX_LETTER, name}
#define VARIANT(name, plain) {name, STBC_LATEX_LETTER, plain}
#define FUNCTION(name) {name, STBC_LATEX_FUNCTION, name}
#define OTHER(name, kind) {name, STBC_LATEX_##kind, ""}

static const stbc_latex_command commands[] = {
    OTHER("begin", BEGIN), OTHER("end", END), OTHER("\\", ROW_END), OTHER("cr", ROW_END),
    OTHER("frac", FRACTION), OTHER("dfrac", FRACTION), OTHER("tfrac", FRACTION),
    OTHER("nicefrac", FRACTION), OTHER("over", OVER), OTHER("sqrt", ROOT),
    OTHER("matrix", MATRIX), OTHER("pmatrix", MATRIX), OTHER("circ", DEGREE),

    PLAIN("cdot", "*"), PLAIN("times", "*"), PLAIN("{", "("), PLAIN("}", ")"),
    PLAIN("triangleq", "="), PLAIN("coloneqq", "="), PLAIN("[Conjugate]", "^*"),
    PLAIN("top", "T"), PLAIN("intercal", "T"), PLAIN("dagger", "H"),
    {"ast", STBC_LATEX_STAR, "*"}, {"star", STBC_LATEX_STAR, "*"},

    PLAIN(",", " "), PLAIN(";", " "), PLAIN(":", " "), PLAIN(" ", " "), PLAIN("\n", ""),
    PLAIN("!", ""), PLAIN("quad", " "), PLAIN("qquad", " "), PLAIN("hfill", " "),
    PLAIN("[", " "), PLAIN("]", " "), PLAIN("(", " "), PLAIN(")", " "),
    PLAIN("left", ""), PLAIN("right", ""), PLAIN("big", ""), PLAIN("bigl", ""), PLAIN("bigr", ""),
    PLAIN("bigg", ""), PLAIN("biggl", ""), PLAIN("biggr", ""), PLAIN("displaystyle", ""),
    PLAIN("textstyle", ""), PLAIN("small", ""), PLAIN("hline", ""), PLAIN("nonumber", ""),
    PLAIN("notag", ""), PLAIN("rm", ""), PLAIN("bf", ""), PLAIN("cal", ""),
    PLAIN("scriptstyle", ""), PLAIN("scriptsize", ""), PLAIN("footnotesize", ""),
    PLAIN("hdashline", ""), PLAIN("enspace", " "), PLAIN("IEEEyesnumber", ""),
    PLAIN("IEEEnonumber", ""),
    {"setlength", STBC_LATEX_REMARK, "2"}, {"renewcommand", STBC_LATEX_REMARK, "2"},
    OTHER("color", REMARK), OTHER("textcolor", REMARK), OTHER("noalign", REMARK),
    OTHER("vphantom", REMARK), OTHER("cline", REMARK), OTHER("eqno", REMARK),
    OTHER("label", REMARK), OTHER("tag", REMARK), OTHER("phantom", REMARK),
    OTHER("hphantom", REMARK), OTHER("hspace", REMARK), OTHER("vspace", REMARK),

    OTHER("mathrm", FONT), OTHER("mathbf", FONT), OTHER("mathit", FONT), OTHER("mathsf", FONT),
    OTHER("mathcal", FONT), OTHER("boldsymbol", FONT), OTHER("bm", FONT), OTHER("text", FONT),
    OTHER("textrm", FONT), OTHER("textbf", FONT), OTHER("operatorname", FONT),
    OTHER("mathfrak", FONT), OTHER("mbox", FONT), OTHER("hbox", FONT),
    {"bar", STBC_LATEX_ACCENT, "_bar"}, {"overline", STBC_LATEX_ACCENT, "_bar"},
    {"tilde", STBC_LATEX_ACCENT, "_tilde"}, {"widetilde", STBC_LATEX_ACCENT, "_tilde"},
    {"hat", STBC_LATEX_ACCENT, "_hat"}, {"widehat", STBC_LATEX_ACCENT, "_hat"},

    FUNCTION("cos"), FUNCTION("sin"), FUNCTION("tan"), FUNCTION("arccos"), FUNCTION("arcsin"),
    FUNCTION("arctan"), FUNCTION("cosh"), FUNCTION("sinh"), FUNCTION("tanh"), FUNCTION("exp"),
    FUNCTION("ln"), FUNCTION("log"), FUNCTION("arg"), FUNCTION("Re"), FUNCTION("Im"),

    LETTER("alpha"), LETTER("beta"), LETTER("gamma"), LETTER("delta"), LETTER("epsilon"),
    LETTER("zeta"), LETTER("eta"), LETTER("theta"), LETTER("iota"), LETTER("kappa"),
    LETTER("lambda"), LETTER("mu"), LETTER("nu"), LETTER("xi"), LETTER("pi"), LETTER("rho"),
    LETTER("sigma"), LETTER("tau"), LETTER("upsilon"), LETTER("phi"), LETTER("chi"), LETTER("psi"),
    LETTER("omega"), LETTER("Gamma"), LETTER("Delta"), LETTER("Theta"), LETTER("Lambda"),
    LETTER("Xi"), LETTER("Sigma"), LETTER("Phi"), LETTER("Psi"), LETTER("Omega"),
    LETTER("varepsilon"), LETTER("vartheta"), LETTER("varrho"), LETTER("varphi"),
    VARIANT("imath", "i"), VARIANT("jmath", "j"), VARIANT("[ImaginaryI]", "i"),
};
// clang-format on

const char *stbc_latex_after_command(const char *at)
{
    const bool bracketed = at[1] == '[';
    const char *start = at + 1 + bracketed, *end = start;
    while (stbc_text_is_letter(*end))
        end++;
    if (bracketed)
        return end > start && *end == ']' ? end + 1 : start;
    return end > start ? end : start + (*start != '\0');
}

/* \Big is read as \big, and \[Theta] as \theta. */
const stbc_latex_command *stbc_latex_command_at(const char *at)
{
    if (*at != '\\')
        return NULL;
    const char *name = at + 1;
    const size_t length = (size_t)(stbc_latex_after_command(at) - name);
    const bool bracketed = name[0] == '[' && length > 1;
    for (size_t i = 0; i < STBC_COUNT(commands); i++)
        if (strlen(commands[i].name) == length && strncmp(name, commands[i].name, length) == 0)
            return &commands[i];
    for (size_t i = 0; i < STBC_COUNT(commands); i++)
        if (strlen(commands[i].name) == length - 2 * (size_t)bracketed &&
            stbc_text_starts_with(name + bracketed, commands[i].name))
            return &commands[i];
    return NULL;
}

bool stbc_latex_is(const char *at, stbc_latex_kind kind)
{
    const stbc_latex_command *command = stbc_latex_command_at(at);
    return command && command->kind == kind;
}
