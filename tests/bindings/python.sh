# The Python package's tests, with pytest's summary turned into TAP.
. "$srcdir/tests/support/tap.sh"
if [ -z "${PYTHON:-}" ] || ! $PYTHON -c 'import pytest' 2>/dev/null; then
  skip "the Python package" "this build has none, or pytest is not installed"
  tap_done
  exit
fi
log=$(mktemp)
trap 'rm -f "$log"' EXIT
$PYTHON -m pytest -q -rA --show-capture=no -p no:cacheprovider "$srcdir/tests/bindings/python" >"$log" 2>&1
status=$?
awk '/^PASSED / { print "ok " ++n " - " $2; next }
  /^SKIPPED / { print "ok " ++n " - # SKIP " $0; next }
  /^(FAILED|ERROR) / { print "not ok " ++n " - " $2; next }
  { print "# " $0 }
  END { print "1.." n }' "$log"
exit $status
