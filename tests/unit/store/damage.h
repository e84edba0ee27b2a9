/* Flips the bits of a results file, one at a time. */
#ifndef TESTS_STORE_DAMAGE_H
#define TESTS_STORE_DAMAGE_H

#include <fcntl.h>

#include "store/disk.h"
#include "store/examples.h"
#include "store/file.h"
#include "store/seal.h"

typedef struct {
    results *all;
    disk_content content;
    int file;
} victim;

/* Without its seal the file is like one of release 1.0.0, or one that was edited. */
static inline victim victim_create(bool sealed)
{
    stbc_error error;
    victim made = {.all = example_results((example){.seed = 1, .frames = 100})};
    strcpy(made.all->curves[0].link.code->parameters, "rho=0.9");
    results_run *run = NULL;
    assert_ok(results_begin_run(made.all, &run, &error));
    example_save(made.all, "victim.h5");
    assert_ok(disk_read("victim.h5", "", &made.content, &error));
    made.content.size -= sealed ? 0 : SEAL_SIZE;
    made.file = open("victim.h5", O_WRONLY);
    assert_int_equal(ftruncate(made.file, (off_t)made.content.size), 0);
    return made;
}

static inline void victim_destroy(victim *self)
{
    close(self->file);
    free(self->content.bytes);
    results_destroy(self->all);
}

/* Gives whether the file is refused. If it is not, the results must be as they were. */
static inline bool victim_flip(const victim *self, size_t byte, int bit)
{
    const unsigned char *original = &self->content.bytes[byte], flipped = *original ^ 1 << bit;
    assert_int_equal(pwrite(self->file, &flipped, 1, (off_t)byte), 1);
    stbc_error error;
    results *read = NULL;
    const stbc_status status = results_load(&read, "victim.h5", &error);
    if (status == STBC_OK) {
        assert_int_equal(read->curve_count, 1);
        assert_same_curve(read->curves, self->all->curves);
        assert_int_equal(read->run_count, 1);
        assert_memory_equal(read->runs, self->all->runs, sizeof *read->runs);
    } else {
        assert_refused(status, "victim.h5: ");
    }
    results_destroy(read);
    assert_int_equal(pwrite(self->file, original, 1, (off_t)byte), 1);
    return status != STBC_OK;
}

#endif
