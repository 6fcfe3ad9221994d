set terminal pngcairo size 800,550 font 'sans,11' background 'white'
set output out.'drilled.png'
set datafile separator ','
unset grid; unset tics; unset key; unset border
set size ratio -1
set margins 0, 0, 0, 0
set xrange [-1.4:1.4]; set yrange [-0.92:1.0]

# A parallel projection, from above and in front.
u(x, y) = 0.93 * x + 0.37 * y
v(x, y, z) = 0.85 * z + 0.53 * (0.93 * y - 0.37 * x)
edge = "set arrow from u(%f,%f),v(%f,%f,%f) to u(%f,%f),v(%f,%f,%f) nohead %s"
line(x, y, z, dx, dy, dz, style) = sprintf(edge, x, y, x, y, z, \
  x + dx, y + dy, x + dx, y + dy, z + dz, style)

do for [s = -1:1:2] {
  do for [t = -1:1:2] {
    seen = "linecolor 'black' linewidth 1.3 front"
    hidden = "linecolor 'gray40' dashtype 2 back"
    eval line(-1, 0.5 * s, 0.3 * t, 2, 0, 0, s > 0 && t < 0 ? hidden : seen)
    eval line(s, -0.5, 0.3 * t, 0, 1, 0, s < 0 && t < 0 ? hidden : seen)
    eval line(s, 0.5 * t, -0.3, 0, 0, 0.6, s < 0 && t > 0 ? hidden : seen)
  }
}

# The faces of the grid that lie behind and under the block.
faint = "linecolor 'gray80' back"
do for [i = 0:5] {
  eval line(0.45 * i - 1.1, -0.7, -0.4, 0, 1.35, 0, faint)
  eval line(0.45 * i - 1.1, 0.65, -0.4, 0, 0, 0.9, faint)
}
do for [j = 0:3] {
  eval line(-1.1, 0.45 * j - 0.7, -0.4, 2.25, 0, 0, faint)
  eval line(-1.1, 0.45 * j - 0.7, -0.4, 0, 0, 0.9, faint)
}
do for [k = 1:2] {
  eval line(-1.1, 0.65, 0.45 * k - 0.4, 2.25, 0, 0, faint)
  eval line(-1.1, -0.7, 0.45 * k - 0.4, 0, 1.35, 0, faint)
}

# The points on the walls of the holes: the counterbore's floor, the bolt hole
# and its counterbore, and each port.
wall(x, y, z, ny, nz) = abs(x) > 0.999 || abs(y) > 0.4999 || abs(z) > 0.2999 ? 0 \
  : x < 0 ? (abs(nz) > 0.5 ? 5 : 1) : abs(ny) < abs(nz) ? 2 : 3
plot for [t in "1 5 3 2"] data.'drilled' skip 1 \
  using (u($2, $3)):(wall($2, $3, $4, $7, $8) == t + 0 ? v($2, $3, $4) : NaN) \
  with points linetype t + 0 pointtype 7 pointsize 0.15
