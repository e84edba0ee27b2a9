#include <math.h>
#include <string.h>

#include "fuzz.h"
#include "notation/expression.h"
#include "notation/text.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *typed = strndup((const char *)data, size);
    require(typed);
    const stbc_named_form definitions[] = {{"c", {.constant = 0.5}}, {"v", stbc_form_symbol(2)}};
    stbc_scope scope = {true, definitions, STBC_COUNT(definitions), .letter = 0};
    stbc_form value;
    stbc_error error = {""};
    if (stbc_expression_evaluate(typed, &scope, &value, &error) == STBC_OK)
        for (int i = 0; i < STBC_MAX_REALS; i++) {
            require(isfinite(creal(value.weights[i])) && isfinite(cimag(value.weights[i])));
            require(value.weights[i] == 0 || (value.symbols >> i / 2 & 1));
        }
    else
        require(error.message[0]);
    free(typed);
    return 0;
}
