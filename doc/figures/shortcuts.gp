set terminal pngcairo size 960,520 font 'sans,11' background 'white'
set output out.'shortcuts.png'
unset grid; unset tics; unset key
set size square
names = "point break plane curve"
set multiplot layout 2,4 margins 0.01,0.99,0.01,0.94 spacing 0.02,0.07
do for [run = 0:7] {
  set autoscale
  stats data.'shortcuts' index run using 1 nooutput
  set xrange [0:1]; set yrange [0:1]
  set title sprintf("%s: %d samples", run < 4 ? "core" : word(names, run - 3), STATS_records) offset 0,-0.7
  plot data.'shortcuts' index run using 1:2 with points linetype 1 pointsize (run < 4 ? 0.05 : 0.2)
}
unset multiplot
