/* The input is a campaign file; what follows its last backtick is an override. */
#include <string.h>
#include <unistd.h>

#include "campaign/campaign.h"
#include "fuzz.h"
#include "notation/text.h"

static char folder[] = "/tmp/stbcsim-fuzz-XXXXXX", path[sizeof folder + 8];

static void clean_up(void)
{
    unlink(path);
    rmdir(folder);
}

static void write_campaign(const uint8_t *data, size_t size)
{
    if (!path[0]) {
        require(mkdtemp(folder) && atexit(clean_up) == 0);
        snprintf(path, sizeof path, "%s/a.cfg", folder);
    }
    FILE *file = fopen(path, "wb");
    require(file && fwrite(data, 1, size, file) == size && fclose(file) == 0);
}

static void check_plan(const campaign *plan)
{
    require(plan->curve_count > 0 && stbc_text_is_utf8(plan->text));
    for (size_t c = 0; c < plan->curve_count; c++) {
        const campaign_curve *curve = &plan->curves[c];
        require(stbc_text_is_utf8(curve->label) && stbc_link_check(&curve->link, NULL) == STBC_OK);
        require(curve->stop.frame_errors || curve->stop.max_frames || curve->stop.precision > 0);
        require(curve->point_count > 0);
        for (size_t p = 1; p < curve->point_count; p++)
            require(curve->snr_db[p - 1] < curve->snr_db[p]);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    size_t cut = size;
    while (cut > 0 && data[cut - 1] != '`')
        cut--;
    char *override = cut ? strndup((const char *)data + cut, size - cut) : NULL;
    write_campaign(data, cut ? cut - 1 : size);
    campaign *plan;
    stbc_error error = {""};
    if (campaign_load(&plan, path, (const char *[]){override}, override != NULL, &error) == STBC_OK)
        check_plan(plan);
    else
        require(!plan && stbc_text_is_utf8(error.message) &&
                (strstr(error.message, "a.cfg") || strstr(error.message, "--set")));
    campaign_destroy(plan);
    free(override);
    return 0;
}
