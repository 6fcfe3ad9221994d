#!/bin/sh
# Rewrites the manual's tables and figures.  `make studies` runs it in the build
# directory as: make.sh DIRECTORY [NAME...]
set -eu
out=$1
shift
examples=doc/examples
data=doc/plotted
mkdir -p $data

# A run that fails or is stopped leaves the old table in place.
table() {
  name=$1
  shift
  "$@" >$data/$name.txt
  mv $data/$name.txt "$out/$name.txt"
}

plot() {
  gnuplot -e "data = '$data/'; out = '$out/'" "$out/style.gp" "$out/$1.gp"
}

[ $# -gt 0 ] || set -- peaks shortcuts cusp heaviside tutorial plate drilled poisson energies points errors
for figure; do
  echo "studies: $figure"
  case $figure in
    peaks)
      table peaks $examples/paper
      $examples/paper cells >$data/cells
      $examples/paper points >$data/points
      plot peaks ;;
    cusp | heaviside)
      table $figure $examples/$figure
      $examples/$figure curves >$data/$figure
      plot $figure ;;
    shortcuts)
      $examples/shortcuts >$data/shortcuts
      plot shortcuts ;;
    tutorial | plate | drilled)
      $examples/$figure $data/$figure >/dev/null
      plot $figure ;;
    poisson) table poisson "$PYTHON" "$out/../examples/poisson.py" "$out/poisson.png" ;;
    energies)
      table diamond_energies $examples/diamond/tables energies
      table diamond_lda $examples/diamond/tables lda
      plot diamond_energies ;;
    points)
      table diamond_vertices $examples/diamond/tables vertices
      table diamond_inside $examples/diamond/tables inside ;;
    errors)
      $examples/diamond/tables errors >$data/errors
      plot diamond_errors ;;
    benchmark)
      make -s bench-programs
      for part in sampling families honesty sums users enriched fronts overhead dimensions rare intervals field rules meshes cuts solids ranks python; do
        table bench_$part make -s bench PARTS=$part
      done
      CUBACORES=0 tests/bench/curves >$data/benchmark
      plot benchmark ;;
    *) echo "studies: there is no figure '$figure'" >&2; exit 2 ;;
  esac
done
