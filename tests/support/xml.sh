# shellcheck shell=bash
# What the tests of `tabg xml` share. It moves to a scratch folder.

tabg=$(realpath "${TABG:-build/tabg}")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch" || exit


fail() {
    echo "line ${BASH_LINENO[-3]}: $*" >&2
    exit 1
}

# says CODE TEXT ARGUMENT...: the command ends with that code and prints that text.
says() {
    local -i code=0
    "$tabg" xml --timeout 120 "${@:3}" >said 2>&1 || code=$?
    if ((code != $1)) || [[ $(<said) != *"$2"* ]]; then
        fail "expected code $1 and '$2', got code $code and: $(head -c 2000 said)"
    fi
}

# judge SCHEMA DOCUMENT...
judge() {
    local how=--dtdvalid
    [[ $1 != *.xsd ]] || how=--schema
    xmllint --nonet --noout --quiet "$how" "$@" 2>judged || fail "invalid: $(head judged)"
    [[ ! -s judged ]] || fail "xmllint complains: $(head judged)"
}

# makes SCHEMA ROOT REQUIREMENT: out.xml is then a document that xmllint accepts in silence.
makes() {
    rm -f out.xml
    says 0 nonempty "$1" --root "$2" --require "$3" --out out.xml
    judge "$1" out.xml
}

# The XPath is true of out.xml, whose default namespace is left aside.
holds() {
    [[ $(sed 's/ xmlns="[^"]*"//' out.xml | xmllint --xpath "boolean($1)" -) == true ]] ||
        fail "not so: $1"
}
