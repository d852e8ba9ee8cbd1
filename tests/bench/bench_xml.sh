#!/bin/bash
# `tabg xml` on XHTML, DocBook and the examples, from reading the schema to writing the document.
set -euo pipefail

readonly XHTML=/usr/share/xml/w3c-sgml-lib/schema/dtd/REC-xhtml1-20020801/xhtml1-strict.dtd
readonly DOCBOOK=/usr/share/xml/docbook/schema/dtd/4.5/docbookx.dtd
readonly LIBRARY=instances/xml/library.dtd
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# measure SCHEMA ROOT REQUIREMENT
measure() {
    local wall user system kilobytes
    /usr/bin/time -q -o "$scratch/time" -f '%e %U %S %M' "${TABG:-build/tabg}" xml "$1" --root "$2" \
        --require "$3" --timeout 60 --out "$scratch/out.xml" >"$scratch/said" || true
    read -r wall user system kilobytes <"$scratch/time"
    printf '%-9s %6s %6s %6s %5d  %s: %s\n' "$(head -n 1 "$scratch/said")" "$wall" "$user" "$system" \
        $((kilobytes / 1024)) "$2" "$3"
}

printf '%-9s %6s %6s %6s %5s\n' verdict clock user system MB
measure "$XHTML" html '||table|| >= 50'
measure "$XHTML" html '|li| = 2*|ul| and |ul| >= 10'
measure "$XHTML" html 'bdo@dir !~ bdo@dir and |bdo| >= 3'
measure "$DOCBOOK" book '||chapter|| >= 20 and |xref| >= 5'
measure "$DOCBOOK" book '|chapter| > |title|'
measure "$LIBRARY" library 'book@isbn !~ book@isbn and |book| >= 10000'
measure "$LIBRARY" library \
    'book@isbn !~ book@isbn; |book| = 10000; |loan| = 30000; ||{loan@isbn,book@isbn}|| = ||book@isbn||'
sed 's/\[AB\]\[0-9\]{2}/[AB][0-9]{6}/' instances/xml/orders.xsd >"$scratch/orders.xsd"
measure "$scratch/orders.xsd" shop '|product| = 10000 and |line| = 30000'
measure "$scratch/orders.xsd" shop '|product| = 100000 and |line| = 300000'
