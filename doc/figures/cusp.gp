eval svg(900, 720)
set output out.'cusp.svg'
set logscale xy
set format y power
set ylabel 'relative error'
set multiplot layout 2,2
do for [study = 0:1] {
  set title study == 0 ? '1 - r' : 'exp(-20 r)'
  if (study == 0) { set key bottom left maxrows 3 samplen 2 } else { unset key }
  set xlabel 'points on each axis'
  set xrange [2:80]; set xtics (2, 5, 10, 20, 40, 80)
  plot for [n = 1:6] data.'cusp' index 6 * study + n - 1 using 1:3 title 'n = '.n
  unset key
  set xlabel 'distance from the cusp to the nearest node'
  set xrange [0.015:1.5]; set xtics (0.02, 0.05, 0.1, 0.2, 0.5, 1)
  plot for [n = 1:6] data.'cusp' index 6 * study + n - 1 using 2:3
}
unset multiplot
