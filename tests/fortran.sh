# The Fortran module's tests, if it was built.
. "$srcdir/tests/tap.sh"
if [ -x tests/fortran ]; then
  scratch=$(mktemp -d)
  trap 'rm -rf "$scratch"' EXIT
  tests/fortran "$scratch"
else
  skip "the Fortran module" "this build has none"
  tap_done
fi
