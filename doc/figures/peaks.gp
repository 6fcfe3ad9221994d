unset grid
set size square
set xrange [0:1]; set yrange [0:1]
set xtics 0.5; set ytics 0.5

# A leaf's ancestor at each depth follows from its centre.
eval svg(900, 270)
set output out.'peaks_cells.svg'
set multiplot layout 1,4 margins 0.04,0.99,0.1,0.88 spacing 0.045
do for [depth = 0:3] {
  edge(leaf) = leaf > 0.5**depth ? leaf : 0.5**depth
  middle(x, leaf) = (floor(x / edge(leaf)) + 0.5) * edge(leaf)
  set title depth == 0 ? "the element" : "refinement ".depth
  plot data.'cells' using (middle($1, $4)):(middle($2, $4)):(edge($4) / 2):(edge($4) / 2) \
    with boxxyerror linetype 1 linewidth 1 notitle
}
unset multiplot

eval svg(560, 520)
set output out.'peaks_points.svg'
unset title
set datafile separator ','
set zrange [0:1]; set ztics 0.5
set xlabel 'x'; set ylabel 'y'; set zlabel 'z'
set xyplane 0; set border 4095; set view 68, 25, 1.15; set view equal xyz
splot data.'points' skip 1 using 2:3:4 with dots linetype 1 linewidth 1 notitle
