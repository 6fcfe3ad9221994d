# Sourced by the tests that are scripts: the Test Anything Protocol.
tap_count=0

# ok NAME COMMAND...: passes if the command succeeds.
ok() {
  tap_name=$1
  shift
  tap_count=$((tap_count + 1))
  if "$@"; then echo "ok $tap_count - $tap_name"; else echo "not ok $tap_count - $tap_name"; fi
}

skip() {
  tap_count=$((tap_count + 1))
  echo "ok $tap_count - $1 # SKIP $2"
}

tap_done() { echo "1..$tap_count"; }
