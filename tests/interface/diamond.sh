# Small cases of the diamond study.  The exact energies are lattice sums that
# use no finite elements; those on a mesh come from a separate solver; the LDA
# atom's are NIST's.
. "$srcdir/tests/support/tap.sh"
diamond=doc/examples/diamond/diamond

run() { output=$($diamond --threads 2 "$@"); }

# near NAME WANTED TOLERANCE, in the last run's output.
near() {
  echo "$output" | awk -v name="$1" -v wanted="$2" -v tolerance="$3" '
    $1 == name { got = $2; near = (got - wanted) ^ 2 <= tolerance ^ 2 }
    END { if (!near) print "# " name " is " got ", not " wanted; exit !near }'
}

run --mesh 4 --rule tensor --basis plain
ok "plain elements with 5 points an axis" near smooth_energy 2.2147298361 1e-9
ok "the local energy of the Slater atom" near local_energy -72.794959129689 1e-10
run --mesh 4 --rule tensor
ok "enriched elements with 5 points an axis" near smooth_energy 3.6462439422 1e-9

run --mesh 1 --rule octree
ok "octree's points on one element" near points 72750 0
ok "octree is within 5% on one element" near smooth_energy 3.34218167 3.9e-4

# Mesh, converged energy, 5% of its error, and the most points: half of the
# paper's where an atom lies inside an element.
while read -r mesh energy allowed most; do
  run --mesh "$mesh"
  ok "hp is within 5% on mesh $mesh" near smooth_energy "$energy" "$allowed"
  ok "hp needs at most $most points on mesh $mesh" near points 0 "$most"
done <<EOF
1 3.34218167 3.9e-4 24125
2 3.34503128 2.48e-4 24125
3 3.34794716 1.02e-4 27937
4 3.34878348 6.0e-5 78000
5 3.34952324 2.34e-5 82625
EOF

run --mesh 1 --rc 1.2 --taper off --tol 1e-3
ok "untapered enrichments give the exact energy" near energy_per_atom -69.444967753971 1e-5
ok "and have coefficient 1" near enrichment_1 1 1e-5

run --mesh 4 --atom lda --tol 1e-3
ok "the LDA atom's energy" near atom_energy -37.425749 1e-6
ok "its 1s level" near eigenvalue_1s -9.947718 1e-6
ok "its 2s level" near eigenvalue_2s -0.500866 1e-6
ok "its 2p level" near eigenvalue_2p -0.199186 1e-6
ok "its local energy" near local_energy -73.7785857024 1e-8
ok "its smooth energy on mesh 4" near smooth_energy 3.45440144 1e-5

refuses() {
  words=$1
  shift
  ! output=$($diamond "$@" 2>&1) && echo "$output" | grep -q -e "$words"
}
ok "no mesh is refused" refuses "--mesh is required"
ok "a mesh of 0 is refused" refuses "--mesh needs a number" --mesh 0
ok "a fraction is refused" refuses "whole number" --mesh 1.5
ok "a missing value is refused" refuses "--tol needs" --mesh 1 --tol
ok "an unknown atom is refused" refuses "slater|lda" --mesh 1 --atom iron
ok "overlapping spheres are refused" refuses "--rc needs" --mesh 1 --rc 2
ok "an unknown option is refused" refuses "unknown option '--fast'" --fast
helps() { $diamond --help | grep -q '^usage: diamond'; }
ok "--help" helps
tap_done
