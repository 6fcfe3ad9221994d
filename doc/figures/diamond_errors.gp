eval svg(900, 400)
set output out.'diamond_errors.svg'
set logscale xy
set format power
set xlabel 'points in all the rules'
set ylabel 'quadrature error (Ha an atom)'
array mesh[2] = [4, 16]
set multiplot layout 1,2
do for [i = 1:2] {
  set title 'm = '.mesh[i]
  plot data.'errors' index 3 * i - 3 linetype 3 title 'tensor', \
    '' index 3 * i - 1 linetype 2 title 'octree', \
    '' index 3 * i - 2 linetype 1 title 'hp'
}
unset multiplot
