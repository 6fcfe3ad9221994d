# The manual's programs.  The .txt files hold closed forms, or sums by product
# Gauss rules on fans about the cusp, to the digits that the programs print.
. "$srcdir/tests/support/tap.sh"
source=$srcdir/doc/examples
built=doc/examples

prints() {
  wanted=$1
  shift
  "$@" | diff "$source/$wanted.txt" -
}

for name in first batch from_gsl plate drilled; do
  ok "$name prints the true values" prints $name $built/$name
done

if [ -x $built/rules ]; then
  ok "the Fortran example prints the true values" prints rules $built/rules
else
  skip "the Fortran example" "this build has no Fortran"
fi

readme_program() { sed -n '/^    #include <gsl_adq/,/^[^ ]/{s/^    //p;/^$/p;}' "$srcdir/README" | sed '$d'; }
readme_is_first() { readme_program | diff "$source/first.c" -; }
ok "the README's program is first.c" readme_is_first

matrix() { $built/tutorial | sed 1d; }
ok "the tutorial assembles the true matrix" prints tutorial matrix
compressed() { $built/tutorial | awk 'NR == 1 { exit !($1 <= 3 * 3 * 9) }'; }
ok "the tutorial's rule is compressed" compressed

demo() {
  $built/paper | awk '/octree.* 8875 points/ { seen++ }
    /true error/ && $NF < 1e-6 { seen++ } END { exit seen != 5 }'
}
ok "the demo shows 8875 points, and four errors below the tolerance" demo

rates() {
  $built/cusp | awk '!/^#/ { for (i = 3; i <= 4; i++) near += ($i - $1 - 1) ^ 2 < 0.35 ^ 2 }
    END { exit near != 12 }'
}
ok "rates at a cusp are within 0.35 of n + 1" rates

# The references are QUADPACK's, so each figure shows that two methods agree.
interfaces() {
  $built/heaviside | awk '$2 == "1e-06" && $6 < $3 && $7 < $3 && $7 + 0 > 0 && $8 < $3 && $8 + 0 > 0 { won++ }
    END { exit won != 3 }'
}
ok "the adaptive rules beat tensor Gauss on each interface" interfaces

if [ -x $built/mpi ] && [ -n "${MPIEXEC:-}" ]; then
  . "$srcdir/tests/support/mpi_env.sh"
  ok "mpi prints the true value on 3 ranks" prints mpi "$MPIEXEC" -n 3 $built/mpi </dev/null
else
  skip "the mpi example" "this build has no MPI"
fi
tap_done
