eval svg(900, 680)
set output out.'benchmark.svg'
set logscale xy
set format power
set xlabel 'points sampled'
set ylabel 'true relative error'
array family[4] = ['peak', 'cusp', 'coulomb', 'shell']
set multiplot layout 2,2
do for [i = 1:4] {
  set title family[i]
  set key top right
  if (i > 1) { unset key }
  plot data.'benchmark' index i - 1 using 1:2 title 'hp', \
    '' index i - 1 using 3:4 title 'Cuhre', '' index i - 1 using 5:6 title 'hcubature'
}
unset multiplot
