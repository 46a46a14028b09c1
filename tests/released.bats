#!/usr/bin/env bats
# tests/released/N holds models and results as they were written in version N of the formats.
# Every later release must open them, so these files are never changed.
load helpers

@test "saved policies have their saved values on saved models" {
    for saved in "$ROOT"/tests/released/*/*-solve*; do
        tool=$(basename "$saved" | cut -d . -f 1)
        want=$(jq .value "${saved%.*}.json")
        for model in "${saved%/*}"/model.*; do
            echo "$saved on $model"
            near "$("$tool" --policy "$saved" --format value "$model")" "$want"
        done
    done
}

@test "saved models open whole" {
    for model in "$ROOT"/tests/released/*/model.*; do
        run -0 graph-gen convert --format json "$model"
        holds "contains($(jq 'del(.command, .version)' "${model%.*}.json"))"
    done
}

@test "a result still has every key that it had" {
    for saved in "$ROOT"/tests/released/*/*-solve.json; do
        run -0 "$(basename "$saved" .json)" --format json "${saved%/*}/model.json"
        holds "$(jq '[paths | map(strings)]' "$saved") - [paths | map(strings)] == []"
    done
}
