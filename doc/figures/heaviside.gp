eval svg(960, 400)
set output out.'heaviside.svg'
set logscale xy
set format power
set xrange [20:4e5]; set yrange [1e-12:1e-1]
set xlabel 'points in the rule'
set key bottom left Left reverse samplen 1.5 font ',11'
array interface[3] = ['straight', 'kinked', 'curved']
array strategy[6] = ['tensor', 'coarse', 'fine', 'octree', 'hp', 'levels']
array colour[6] = [3, 4, 5, 2, 1, 6]
set multiplot layout 1,3 margins 0.095,0.99,0.15,0.91 spacing 0.06
do for [i = 1:3] {
  set title interface[i]
  set ylabel i == 1 ? 'largest relative error' : ''
  plot for [s = 1:6] data.'heaviside' index 6 * i + s - 7 with lines linetype colour[s] \
    title i == 1 ? strategy[s] : ''
}
unset multiplot
