#!/bin/bash
# `tabg xml` on XML Schemas with keys, with xmllint as the judge of each document.
# shellcheck disable=SC2016 # the backquotes are in what tabg prints
set -euo pipefail

readonly HERE=$PWD/tests/front/xml KEYS=$PWD/instances/xml/keys ORDERS=$PWD/instances/xml/orders.xsd
# shellcheck source=tests/support/xml.sh
. tests/support/xml.sh

# Each schema has room for just so many items.
capacities() {
    local schema most
    while read -r schema most; do
        makes "$KEYS/$schema" list "|item| >= $most"
        holds "count(//item) = $most"
        says 0 empty "$KEYS/$schema" --root list --require "|item| > $most"
    done <"$KEYS/capacities.txt"
}

keys_in_scopes() {
    makes "$ORDERS" shop '|line| = 7 and |order| = 2'
    holds 'count(//line) = 7 and count(//product) < 10'
    makes "$ORDERS" shop '|line| = 7 and |product| <= 3'
    says 0 '`line@product` must name `product@code`' "$ORDERS" --require '|order| = 1; |product| = 0'
    says 0 'is a key and has a pattern with only 200 values' "$ORDERS" --require '|product| = 201'
    sed -i 's/<line product="[^"]*"/<line product="B99"/' out.xml
    says 1 'ordered' "$ORDERS" --check out.xml
}

paths_and_values() {
    makes "$ORDERS" shop '|/shop/order[@date = "2030-05-06"]/line[@quantity = "12"]| = 2; |note[. = "x"]| = 1'
    holds 'count(//order[@date = "2030-05-06"]/line[@quantity = 12]) = 2 and //note = "x"'
    says 0 valid "$ORDERS" --check out.xml --require '|shop//line[@quantity = "012"]| = 2'
    says 0 empty "$ORDERS" --require '|product[@code = "A01"]| = 2'
    says 0 empty "$ORDERS" --require '|shop/line| = 1'
    says 2 '<requirement>:1:' "$ORDERS" --require '|line[@quantity = 3| = 1'
}

seeds() {
    local seed
    for seed in 1 2 3 4 5 1; do
        says 0 nonempty "$ORDERS" --require '|line| = 2' --seed "$seed" --out out.xml
        judge "$ORDERS" out.xml
        cksum <out.xml
    done >sums
    (($(sort -u sums | wc -l) == 5)) || fail "five seeds gave other than five documents"
}

covers() {
    says 0 'with 5 of 5 elements and 5 of 5 attributes' "$ORDERS" --cover --out all
    judge "$ORDERS" all/*.xml
    says 0 $'cannot occur:\n  shop' "$ORDERS" --root order --cover --out some
}

a_choice_does_not_count_what_never_occurs() {
    echo '<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="r"><complexType><choice>
        <element name="a" minOccurs="0" maxOccurs="0"/><element name="b"/>
        </choice></complexType></element></schema>' >never.xsd
    says 0 '<b>' never.xsd
    says 1 invalid never.xsd --check - <<<'<r/>'
}

# Each row has a requirement and a schema with a document, which needs xsi:type, a wildcard or an
# unusual spelling of a value.
never_empty() {
    local requirement body
    while IFS=$'\t' read -r requirement body; do
        echo "<xs:schema xmlns:xs='http://www.w3.org/2001/XMLSchema'
            xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance'>$body</xs:schema>" >row.xsd
        "$tabg" xml row.xsd --root r --require "$requirement" --timeout 20 >said || (($? == 3)) ||
            fail "$requirement: $body"
        [[ $(head -n 1 said) != empty ]] || fail "$requirement: $body"
    done <"$HERE/never_empty.tsv"
}

capacities
keys_in_scopes
paths_and_values
seeds
covers
a_choice_does_not_count_what_never_occurs
never_empty
