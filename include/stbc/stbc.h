/* All of libstbc. */
#ifndef STBC_STBC_H
#define STBC_STBC_H

#include <stbc/code.h>
#include <stbc/common.h>
#include <stbc/constellation.h>
#include <stbc/decoder.h>
#include <stbc/inspection.h>
#include <stbc/receiver.h>

#endif
