eval svg(760, 400)
set output out.'plate.svg'
set datafile separator ','
set size ratio -1
set xrange [0:2]; set yrange [0:1]
set xtics 0.2; set ytics 0.2
unset key
set object circle at 0.55,0.53 size 0.24 fillstyle empty border linecolor 'black'
set arrow from 1.3,0.42 to 2,0.42 + 0.7 * tan(0.3) nohead linewidth 2 front
plot data.'plate' index 0 using 2:3 with points linetype 1 pointsize 0.35, \
  '' index 1 using 2:3:(-0.05 * $5):(-0.05 * $6) with vectors nohead linetype 2
