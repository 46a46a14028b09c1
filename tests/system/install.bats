#!/usr/bin/env bats
# Installing from the tarball and from a clone. The source is deleted before the tools are used.
load ../helpers

TOOLS=(efh-solve rsp-solve ctp-solve rsmdp-solve graph-gen)

# make, as a user would type it: with nothing inherited from the make that runs these tests.
# Without optimisation it builds in a third of the time.
user_make() {
    env -u MAKEFLAGS -u MAKELEVEL -u MFLAGS -u BUILD -u DESTDIR -u PREFIX -u prefix CFLAGS=-O0 \
        make -s -j "$(getconf _NPROCESSORS_ONLN)" "$@"
}

# The tarball is a part of the clone, so one fresh build of it shows that both have all they need.
setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    git clone -q "$ROOT" clone
    user_make -C clone dist
    mv clone/build/hedge-*.tar.gz tarball
    tar -xzf tarball
    user_make -C hedge-* install prefix="$PWD/usr"
    mv hedge-*/build/* clone/build
    rm -r hedge-*
}

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    cp -pR "$BATS_FILE_TMPDIR/clone" source
}

# is_complete PREFIX
is_complete() {
    local tool page example
    for tool in "${TOOLS[@]}"; do
        [ -x "$1/bin/$tool" ]
        cmp "$BATS_FILE_TMPDIR/clone/cmd/completion.bash" "$1/share/bash-completion/completions/$tool"
    done
    for page in "$BATS_FILE_TMPDIR"/clone/man/*.[1-9]; do
        cmp "$page" "$1/share/man/man${page##*.}/${page##*/}"
    done
    for example in "$BATS_FILE_TMPDIR"/clone/data/*.edges; do
        cmp "$example" "$(find "$1/share" -name "${example##*/}")"
        "$1/bin/graph-gen" example "$(basename "$example" .edges)" | cmp "$example" -
    done
}

# works PREFIX: a pipeline through each solver, with only the installed tools on the path.
works() {
    # shellcheck disable=SC2016 # expanded by the inner shell
    run -0 env PATH="$1/bin" "$BASH" -e -o pipefail -c '
        road() { graph-gen path --nodes 3 --min-cost 5 --max-cost 5 | graph-gen convert "$@"; }
        road --delay 3:0.2 | rsp-solve --format value
        road --delay 3:0.2 | rsmdp-solve --budget 30 --format value
        road --delay 3:0.5 | ctp-solve --format value
        road --format json | efh-solve --stopping fixed -T 2 --dead-ends stay --format value'
    same "${lines[*]}" '30 1 20 10'
}

@test "the tarball installs, and works without its source" {
    tar -xzf "$BATS_FILE_TMPDIR/tarball"
    same "$(find hedge-* -name "*.o")" ""
    is_complete "$BATS_FILE_TMPDIR/usr"
    works "$BATS_FILE_TMPDIR/usr"
}

@test "a clone installs under PREFIX, and works without its source, even when moved" {
    user_make -C source install PREFIX="$PWD/usr"
    rm -r -f source
    mv usr moved
    is_complete "$PWD/moved"
    works "$PWD/moved"
}

@test "an installed copy prints a paper's tables and draws its plot, and writes only there" {
    user_make -C source install PREFIX="$PWD/usr"
    rm -r -f source
    mv usr moved
    find moved | sort >before
    # Any other Hedge on the PATH must not be the one that answers.
    mkdir other
    for tool in "${TOOLS[@]}"; do ln -s /bin/false "other/$tool"; done
    run -0 env -u HEDGE_BUILD -u PYTHONDONTWRITEBYTECODE PATH="$PWD/other:$PATH" \
        moved/share/hedge/papers/reproduce chatterjee
    [[ $output == *'Theorem 3'* && $output != *Bertsekas* ]]
    grep -q '<svg' hedge-papers/horizon-curve.svg
    find moved | sort | cmp before -
}

@test "DESTDIR stages the default prefix" {
    user_make -C source install DESTDIR="$PWD/staged here"
    is_complete "$PWD/staged here/usr/local"
    same "$(ls 'staged here') $(ls 'staged here/usr')" 'usr local'
}

@test "uninstall removes what install put there, and nothing else" {
    mkdir -p stage/opt/hedge/bin
    touch stage/opt/hedge/bin/other
    user_make -C source install DESTDIR="$PWD/stage" prefix=/opt/hedge
    is_complete "$PWD/stage/opt/hedge"
    user_make -C source uninstall DESTDIR="$PWD/stage" prefix=/opt/hedge
    same "$(find stage ! -type d)" stage/opt/hedge/bin/other
}
