# Has a warm worker do the step whose log is $1, and ends with its status. pipeline/workers.py
# listens. This is not Python, since starting that for each of 1000 jobs would cost a tenth of a run.
[ -n "${BASH_VERSION-}" ] || exec bash "$LEAFMOSAIC_STEP" "$1"
set -eu
answers="$LEAFMOSAIC_WORKERS/$$"
mkfifo "$answers"
exec 3<>"$answers" 4<"$answers"
exec >/dev/null 2>&1  # so that whoever reads Snakemake's output never waits for this
printf '%s %s\0' "$$" "$1" 1<>"$LEAFMOSAIC_WORKERS/jobs"
read -r -t 600 -u 4 accepted
exec 3>&-  # from here on, `read` fails at once if Snakemake is killed
read -r -u 4 status
exit "$status"
