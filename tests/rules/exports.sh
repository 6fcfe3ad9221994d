# CSV and VTK files, as other programs read them and in other locales.
. "$srcdir/tests/support/tap.sh"
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

python=
for candidate in /usr/bin/python3 python3; do
  if $candidate -c 'import numpy, meshio, vtkmodules' 2>/dev/null; then python=$candidate; break; fi
done

for dim in 1 2 3 5 2-surface 4-surface; do
  LC_ALL=C tests/rules/write_exports $dim "$scratch/$dim" $(echo $dim | cut -s -d- -f2) >/dev/null
  name="NumPy, meshio and VTK read back every bit in dimension $dim"
  if [ -n "$python" ]; then
    ok "$name" $python "$srcdir/tests/rules/exports.py" "$scratch/$dim"
  else
    skip "$name" "they are not installed"
  fi
done

same_in() {
  mark=$(LOCPATH=$scratch LC_ALL=$1 tests/rules/write_exports 5 "$scratch/foreign") &&
    [ "$mark" != . ] &&
    cmp "$scratch/5.csv" "$scratch/foreign.csv" && cmp "$scratch/5.vtk" "$scratch/foreign.vtk"
}

# German's decimal mark is a comma, and Pashto's takes two bytes.
for language in de_DE ps_AF; do
  name="the files are the same in $language"
  if localedef -i $language -f UTF-8 "$scratch/$language" >/dev/null 2>&1; then
    ok "$name" same_in $language
  else
    skip "$name" "that locale cannot be built"
  fi
done
tap_done
