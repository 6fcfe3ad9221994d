eval svg(620, 420)
set output out.'diamond_energies.svg'
set logscale xy
set format y power
set xrange [0.9:36]; set xtics (1, 2, 4, 8, 16, 32)
set xlabel 'elements on each axis, m'
set ylabel 'error in the energy (Ha an atom)'
set key bottom left Left reverse
plot out.'diamond_energies.txt' using 1:(abs($3)) linetype 2 title 'plain', \
  '' using 1:(abs($6)) linetype 1 title 'enriched', \
  [10:32] 300 / x**6 with lines linetype 6 dashtype 2 title 'rate 6'
