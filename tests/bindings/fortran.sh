# The Fortran module's tests, if it was built.
. "$srcdir/tests/support/tap.sh"
if [ -x tests/bindings/fortran ]; then
  scratch=$(mktemp -d)
  trap 'rm -rf "$scratch"' EXIT
  tests/bindings/fortran "$scratch"
else
  skip "the Fortran module" "this build has none"
  tap_done
fi
