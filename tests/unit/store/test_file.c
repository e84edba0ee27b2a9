#include <signal.h>
#include <sys/resource.h>
#include <sys/stat.h>

#include "store/disk.h"
#include "store/examples.h"
#include "store/h5_image.h"
#include "store/seal.h"

static stbc_error error;

static uint64_t frames_in(const char *path)
{
    results *all = NULL;
    assert_ok(results_load(&all, path, &error));
    const uint64_t frames = all->curves[0].points[0].tally.frames;
    results_destroy(all);
    return frames;
}

TEST(everything_survives_a_save)
{
    results *all = example_results((example){UINT64_MAX, .frames = UINT64_C(1) << 60}), *read;
    example_run(all, (example){.seed = 3, .frames = 99, .first_snr_db = -7.25, .score_unit = 0.5});
    stbc_link *link = &all->curves[0].link;
    link->channel = (stbc_channel){STBC_RICIAN, 6, 0.1, 0.2, {0, 0, -3, -4}, 0.01, .doppler = 0.02};
    link->decoder = STBC_DECODER_MMSE;
    link->estimator = STBC_AUTO;
    all->curves[0].fingerprint = stbc_link_fingerprint(link);
    strcpy(link->code->parameters, "rho=0.9");
    all->curves[0].points[1].skipped = true;
    all->curves[0].label[0] = '.';
    all->curves[0].label[1] = '/';
    results_run *run = NULL;
    assert_ok(results_begin_run(all, &run, &error));
    strcpy(run->hosts, "node1");

    example_save(all, "new/folder/all.h5");
    assert_ok(results_load(&read, "new/folder/all.h5", &error));
    assert_string_equal(read->campaign_text, all->campaign_text);
    assert_int_equal(read->run_count, 1);
    assert_memory_equal(read->runs, all->runs, sizeof *run);
    assert_int_equal(read->curve_count, 2);
    for (size_t c = 0; c < 2; c++)
        assert_same_curve(&all->curves[c], &read->curves[c]);
    results_destroy(read);
    results_destroy(all);
}

TEST(a_failed_write_keeps_the_last_file_and_can_be_repeated)
{
    results *all = example_results((example){.frames = 100});
    output_file *output = NULL;
    assert_ok(output_open(&output, "full.h5", &error));
    assert_ok(results_save(all, output, &error));
    example_run(all, (example){.frames = 200});

    struct rlimit limit;
    signal(SIGXFSZ, SIG_IGN);
    assert_int_equal(getrlimit(RLIMIT_FSIZE, &limit), 0);
    assert_int_equal(setrlimit(RLIMIT_FSIZE, &(struct rlimit){2000, limit.rlim_max}), 0);
    const stbc_status status = results_save(all, output, &error);
    assert_int_equal(setrlimit(RLIMIT_FSIZE, &limit), 0);
    assert_int_equal(status, STBC_ERROR_SYSTEM);
    assert_non_null(strstr(error.message, "cannot write full.h5"));
    assert_int_equal(frames_in("full.h5"), 100);
    assert_int_not_equal(access("full.h5.part", F_OK), 0);

    assert_ok(results_save(all, output, &error));
    assert_int_equal(frames_in("full.h5"), 200);
    output_close(output);
    results_destroy(all);
}

TEST(a_lost_lock_is_taken_again_unless_another_job_has_written)
{
    results *all = example_results((example){.frames = 100});
    results *rival = example_results((example){.frames = 700});
    output_file *output = NULL;
    assert_ok(output_open(&output, "lost.h5", &error));
    assert_int_equal(unlink("lost.h5.lock"), 0);
    assert_ok(results_save(all, output, &error));

    assert_int_equal(unlink("lost.h5.lock"), 0);
    example_save(rival, "lost.h5");
    for (int attempt = 0; attempt < 2; attempt++)
        assert_int_equal(results_save(all, output, &error), STBC_ERROR_SYSTEM);
    assert_int_equal(frames_in("lost.h5"), 700);
    output_close(output);
    results_destroy(rival);
    results_destroy(all);
}

TEST(saving_through_a_link_keeps_the_link_and_the_mode)
{
    results *all = example_results((example){.frames = 100});
    example_save(all, "target.h5");
    assert_int_equal(chmod("target.h5", 0640), 0);
    assert_int_equal(symlink("target.h5", "link.h5"), 0);
    example_run(all, (example){.frames = 200});
    example_save(all, "link.h5");
    assert_int_equal(frames_in("target.h5"), 200);
    struct stat entry;
    assert_int_equal(stat("target.h5", &entry), 0);
    assert_int_equal(entry.st_mode & 0777, 0640);
    results_destroy(all);
}

TEST(a_link_to_a_file_that_is_not_there_yet_stays_a_link)
{
    assert_int_equal(mkdir("links", 0777), 0);
    assert_int_equal(symlink("second.h5", "links/first.h5"), 0);
    assert_int_equal(symlink("../scratch/new/r.h5", "links/second.h5"), 0);
    results *all = example_results((example){.frames = 100});
    example_save(all, "links/first.h5");
    assert_int_equal(frames_in("scratch/new/r.h5"), 100);
    struct stat entry;
    assert_true(lstat("links/first.h5", &entry) == 0 && S_ISLNK(entry.st_mode));
    results_destroy(all);

    output_file *output = NULL;
    assert_int_equal(symlink("loop.h5", "loop.h5"), 0);
    assert_int_equal(output_open(&output, "loop.h5", &error), STBC_ERROR_SYSTEM);
}

static disk_content first_checkpoint(const results *all, output_file *output)
{
    results_image *image = NULL;
    assert_ok(results_checkpoint(&image, all, output, &error));
    results_image_destroy(image);
    disk_content content;
    assert_ok(disk_read(output_path(output), "", &content, &error));
    return content;
}

/* Between the superblock and the root group lies the superblock's extension, where HDF5 always
 * writes the time. The seal covers that too. */
static void assert_same_but_for_the_clock(disk_content fresh, const h5_image *image)
{
    enum { ROOT_ADDRESS_AT = 36, SUPERBLOCK_SIZE = 48 };
    const unsigned char *bytes = (const unsigned char *)fresh.bytes;
    const uint64_t root = little_endian(bytes + ROOT_ADDRESS_AT, 8);
    assert_in_range(root, SUPERBLOCK_SIZE, 2 * SUPERBLOCK_SIZE + 1);
    assert_int_equal(fresh.size, image->size + SEAL_SIZE);
    assert_memory_equal(bytes, image->bytes, SUPERBLOCK_SIZE);
    assert_memory_equal(bytes + root, image->bytes + root, image->size - root);
    assert_int_equal(seal_check(image->bytes, fresh.size), SEAL_GOOD);
}

/* HDF5 itself is the reference, also for the checksums of the tallies' chunks. */
TEST(a_refreshed_checkpoint_has_the_bytes_of_a_new_one)
{
    enum { POINTS = 1500 }; /* more than a chunk */
    results *all = example_results((example){.seed = 1});
    results_curve *curve = all->curves;
    free(curve->points);
    curve->points = calloc(curve->point_count = POINTS, sizeof *curve->points);
    for (size_t p = 0; p < POINTS; p++)
        curve->points[p] = (results_point){(int32_t)(p / 2) * 200000, p % 2, .listed = true};
    results_run *run = NULL;
    assert_ok(results_begin_run(all, &run, &error));
    output_file *output = NULL;
    results_image *image = NULL;
    assert_ok(output_open(&output, "live.h5", &error));

    /* The first refresh finds the points as they were. In the last round the two seeds get tallies
     * of different kinds, and so a row each. */
    for (uint64_t round = 0; round < 5; round++) {
        for (size_t p = 0; round > 1 && p < POINTS; p++) {
            curve->points[p].tally = example_tally(p << 14 * (round - 1), round == 4 && p % 2);
            curve->points[p].stop = (stbc_stop_reason)(p % 4);
        }
        run->wall_seconds = (double)round;
        assert_ok(results_checkpoint(&image, all, output, &error));
        assert_int_equal(image->mode == H5_IMAGE_REFRESHED, round > 0 && round < 4);
        disk_content fresh = first_checkpoint(all, output);
        assert_same_but_for_the_clock(fresh, image);
        free(fresh.bytes);
    }
    results_image_destroy(image);
    output_close(output);
    results_destroy(all);
}

TEST(every_truncation_is_refused)
{
    results *all = example_results((example){.frames = 100});
    example_save(all, "cut.h5");
    results_destroy(all);
    struct stat entry;
    assert_int_equal(stat("cut.h5", &entry), 0);
    for (off_t size = entry.st_size - 1; size >= 0; size -= size > 100 ? 97 : 1) {
        assert_int_equal(truncate("cut.h5", size), 0);
        assert_refused(results_load(&all, "cut.h5", &error),
                       size ? "cut.h5: the file is truncated" : "cut.h5: the file is empty");
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(everything_survives_a_save),
        cmocka_unit_test(a_failed_write_keeps_the_last_file_and_can_be_repeated),
        cmocka_unit_test(a_lost_lock_is_taken_again_unless_another_job_has_written),
        cmocka_unit_test(saving_through_a_link_keeps_the_link_and_the_mode),
        cmocka_unit_test(a_link_to_a_file_that_is_not_there_yet_stays_a_link),
        cmocka_unit_test(a_refreshed_checkpoint_has_the_bytes_of_a_new_one),
        cmocka_unit_test(every_truncation_is_refused),
    };
    return cmocka_run_group_tests(tests, enter_new_folder, remove_folder);
}
