# Runs mpi_ranks on 1, 2 and 3 ranks, and joins their reports into one.
if [ -z "${MPIEXEC:-}" ] || [ ! -x tests/parallel/mpi_ranks ]; then
  echo "1..0 # SKIP this build has no MPI"
  exit 0
fi
. "$srcdir/tests/support/mpi_env.sh"
limit=
if command -v timeout >/dev/null; then limit="timeout 120"; fi
for ranks in 1 2 3; do
  $limit "$MPIEXEC" -n $ranks tests/parallel/mpi_ranks $ranks </dev/null ||
    echo "not ok 0 - mpiexec failed on $ranks ranks"
done | awk '
  /^(not )?ok / { sub(/ok [0-9]+/, "ok " ++n) }
  !/^1\.\./ { print }
  END { print "1.." n }'
