#!/bin/sh
# build-and-solve.sh CMAKE BUILD EXAMPLES TEST: installs BUILD, builds copies of the examples against that install alone,
# and runs TEST on them with the installed library.
set -eu
cmake=$1 build=$2 examples=$3 test_program=$4

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
prefix=$work/prefix
for component in runtime development; do
    "$cmake" --install "$build" --prefix "$prefix" --component $component >/dev/null
done
cp -R "$examples" "$work/examples"
mkdir "$work/plugins"

warnings="-Wall -Wextra -Wpedantic -Werror"
for name in torus half_space heavy_ball thomson; do
    cd "$work/examples/$name"
    CFLAGS=$warnings CXXFLAGS=$warnings "$cmake" -S . -B build -DCMAKE_PREFIX_PATH="$prefix" >/dev/null
    "$cmake" --build build
    cp "build/$name.so" "$work/plugins"
done

# The guide's solve, with the plugin from CMake and then from the compiler alone.
cd "$work/examples/torus"
"${CC:-cc}" -std=c99 -O2 -shared -fPIC -I "$prefix/include" torus.c -o torus.so -lm
for plugin in build/torus.so ./torus.so; do
    "$prefix/bin/rimini" check-plugin $plugin >/dev/null
    answer=$(build/solve $plugin)
    echo "$plugin: $answer"
    [ "$answer" = "x = 1.300000, z = 0.400000" ]
done

RIMINI_PLUGIN_PATH=$work/plugins RIMINI_TEST_PREFIX=$prefix LD_LIBRARY_PATH=$prefix/lib "$test_program"
