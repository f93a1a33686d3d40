
complete -r cargo_di
if ! complete -p cargo &>/dev/null && declare -F _completion_loader >/dev/null; then
    _completion_loader cargo
fi
if [[ $(complete -p cargo 2>/dev/null) =~ -F\ ([^ ]+) && ${BASH_REMATCH[1]} != _cargo_with_di ]]; then
    _cargo_without_di=${BASH_REMATCH[1]}
fi

_cargo_with_di() {
    if [[ ${COMP_WORDS[1]} == di && $COMP_CWORD -gt 1 ]]; then
        local COMP_WORDS=(cargo_di "${COMP_WORDS[@]:2}") COMP_CWORD=$((COMP_CWORD - 1))
        _cargo_di cargo_di "$2" "$3"
    elif [[ -n ${_cargo_without_di-} ]]; then
        "$_cargo_without_di" "$@"
    fi
}
complete -F _cargo_with_di -o bashdefault -o default cargo
