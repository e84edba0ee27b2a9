#!/bin/sh
# How results.h5 and results.csv were made: make.sh PROGRAM
# They stand for the files of release 1.0.0, so a later release must not make them again.
set -eu
program=$(realpath -- "${1:?usage: make.sh PROGRAM}")
cd -- "$(dirname -- "$0")"

# Two seeds are pooled, and the points at 0 dB are no longer listed.
"$program" run campaign.cfg -o results.h5 --fresh --set snr_db=0
"$program" run campaign.cfg -o results.h5
"$program" run campaign.cfg -o results.h5 --seed 2
"$program" merge -o results.h5 results.h5
"$program" run campaign.cfg -o results.h5
"$program" show results.h5 --csv >results.csv
