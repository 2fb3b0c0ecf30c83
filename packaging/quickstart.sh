#!/bin/bash
# usage: quickstart.sh [FILE...]   install the packages, build, analyse the files or a sample
#        quickstart.sh test        run all tests, also under ASan and UBSan
#        quickstart.sh install     install into your own folders, without root
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)

# Shows make's percentage: in place on a terminal, and otherwise each tenth on a line.
show_progress() {
    local line shown=-1 percent
    while IFS= read -r line; do
        [[ $line =~ ^\[\ *([0-9]+)%\] ]] || continue
        percent=${BASH_REMATCH[1]}
        if [[ -t 2 ]]; then
            printf '\r%5d %%' "$percent"
        elif ((percent / 10 > shown)); then
            shown=$((percent / 10))
            printf '%5d %%\n' "$percent"
        fi
    done >&2
    [[ ! -t 2 ]] || printf '\r\033[K' >&2
}

build() {
    local folder=$root/$1
    shift
    echo "Building in $folder" >&2
    cmake -S "$root" -B "$folder" --log-level=WARNING "$@" >/dev/null
    cmake --build "$folder" --parallel "$(nproc)" | show_progress
}

case ${1:-} in
-h | --help)
    sed -n 's/^# //p' "$0"
    ;;
test)
    cat >&2 <<END
This builds drivetrace twice, optimised and with ASan and UBSan, and runs every test on each.
It takes about nine minutes on two cores. It first installs what is missing of these packages:
$(sed -n 's/^\(build\|test\)  */  /p' "$root/packaging/packages.txt")
END
    "$root/packaging/install-packages.sh" build test
    build build -DBUILD_TESTING=ON -DDRIVETRACE_WERROR=ON
    build build-sanitize -DDRIVETRACE_SANITIZE=ON -DCMAKE_BUILD_TYPE=Debug
    for folder in build build-sanitize; do
        # Many tests wait on a program's start, so one more than there are processors.
        ctest --test-dir "$root/$folder" --parallel "$(($(nproc) + 1))" --output-on-failure --no-tests=error
    done
    ;;
install)
    "$root/packaging/install-packages.sh" build
    build build-user -DBUILD_TESTING=OFF -DDRIVETRACE_USER_INSTALL=ON
    cmake --install "$root/build-user" >/dev/null
    echo "Installed $HOME/.local/bin/drivetrace, and the plugin and the extcap in Wireshark's personal folders."
    ;;
*)
    "$root/packaging/install-packages.sh" build >&2
    build build -DBUILD_TESTING=OFF
    exec "$root/build/drivetrace" "${@:-$root/captures/line-mid-stream.pcap}"
    ;;
esac
