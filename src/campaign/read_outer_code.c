#include <stdlib.h>

#include "campaign/parts.h"
#include "notation/limits.h"

stbc_status read_parity(const setting *file, stbc_outer_spec *outer, stbc_error *error)
{
    char *path, *text;
    stbc_status status = read_named_file(file, STBC_MAX_ALIST_BYTES, &path, &text, error);
    if (status == STBC_OK)
        status = setting_blame(file, stbc_parity_parse(&outer->parity, text, path, error), error);
    free(text);
    free(path);
    if (status != STBC_OK)
        return status;
    const int n = outer->parity->columns, k = n - outer->parity->rank;
    if ((outer->n && outer->n != n) || (outer->k && outer->k != k))
        return setting_fail(file, error, "the matrix has n = %d and k = %d; leave both keys out", n,
                            k);
    outer->n = n;
    outer->k = k;
    return STBC_OK;
}

static stbc_status read_rate(sweep *lists, const setting *value, stbc_outer_spec *outer,
                             stbc_error *error)
{
    if (outer->k)
        return setting_fail(value, error,
                            outer->parity ? "the matrix decides the rate"
                                          : "give k or rate, not both");
    double rate;
    const stbc_status status = sweep_number(lists, value, &rate, error);
    if (status != STBC_OK)
        return status;
    return setting_blame(value, stbc_outer_find_k(outer->family, outer->n, rate, &outer->k, error),
                         error);
}

static stbc_status refuse_without_sizes(const setting *value, stbc_error *error)
{
    return setting_fail(value, error,
                        "outer_code needs n, and either k or a rate, as in { name = \"nr\"; "
                        "n = 1024; rate = \"1/2\"; }");
}

stbc_status read_outer_code(sweep *lists, const stbc_setting *first, const setting *group,
                            stbc_link *link, stbc_error *error)
{
    if (!config_setting_is_group(group)) { /* only "none" is complete */
        const stbc_status status = read_row(lists, first, group, link, error);
        return status == STBC_OK && stbc_link_is_coded(link) ? refuse_without_sizes(group, error)
                                                             : status;
    }
    const char *keys[STBC_MOST_SETTINGS];
    const size_t rows = group_keys(first, keys);
    keys[rows] = "rate";
    const setting *members[STBC_MOST_SETTINGS];
    stbc_status status = setting_members(group, keys, rows + 1, members, error);
    const bool has_matrix = setting_member(group, "alist_file");
    if (status == STBC_OK && !members[0] && !has_matrix)
        return setting_fail(group, error,
                            "outer_code needs a name, such as \"nr\", or an alist_file");
    stbc_outer_spec *outer = &link->outer;
    outer->family = STBC_OUTER_ALIST; /* unless it is named */
    for (size_t k = 0; status == STBC_OK && k < rows; k++)
        if (members[k])
            status = read_row(lists, &first[k], members[k], link, error);
    if (status != STBC_OK || !stbc_link_is_coded(link))
        return status;
    if (outer->family != STBC_OUTER_ALIST && !(outer->n && (outer->k || members[rows])))
        return refuse_without_sizes(group, error);
    return members[rows] ? read_rate(lists, members[rows], outer, error) : STBC_OK;
}
