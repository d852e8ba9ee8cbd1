#!/bin/bash
# `tabg xml` on Debian's DTDs and on small ones, with xmllint as the judge of each document.
# shellcheck disable=SC2016 # the backquotes are in what tabg prints
set -euo pipefail

readonly W3C=/usr/share/xml/w3c-sgml-lib/schema/dtd
readonly XHTML=$W3C/REC-xhtml1-20020801/xhtml1-strict.dtd
readonly DOCBOOK=/usr/share/xml/docbook/schema/dtd/4.5/docbookx.dtd
readonly LIBRARY=$PWD/instances/xml/library.dtd
# shellcheck source=tests/support/xml.sh
. tests/support/xml.sh

# distinct NAME COUNT: out.xml has that many different elements NAME, none within another.
distinct() {
    local -i count
    count=$(tr -d ' \n' <out.xml | sed "s|<$1|\n&|g; s|</$1>|&\n|g" | grep "^<$1" | sort -u | wc -l)
    ((count == $2)) || fail "$count different $1"
}

real_schemas() {
    makes "$XHTML" html '||table|| >= 50'
    distinct table 50
    makes "$XHTML" html '|li| = 2*|ul| and |ul| >= 10'
    holds 'count(//li) = 2 * count(//ul) and count(//ul) >= 10'
    makes "$XHTML" html 'bdo@dir !~ bdo@dir and |bdo| >= 2'
    holds '//bdo[@dir="ltr"] and //bdo[@dir="rtl"] and count(//bdo) = 2'
    says 0 'empty
no valid `html` meets these together:
  bdo@dir !~ bdo@dir
  |bdo| >= 3
`bdo@dir` is required and has only 2 values: ltr, rtl' \
        "$XHTML" --root html --require 'bdo@dir !~ bdo@dir and |p| >= 1' --require '|bdo| >= 3'
    makes "$XHTML" html '|p@xml:lang| = 2 and p ~ p'
    holds 'count(//p[@xml:lang = //p[1]/@xml:lang]) = 2'
    makes "$DOCBOOK" book 'chapter !~ chapter and |chapter| = 20 and |xref| >= 5'
    distinct chapter 20
    holds 'count(//xref[@linkend = //@id]) >= 5'
    says 0 'empty' "$DOCBOOK" --root book --require '|chapter| > |title|'
    makes "$W3C/REC-SVG11-20110816/svg11.dtd" svg '|use| = 2'
    holds 'count(//use/@*[namespace-uri() = "http://www.w3.org/1999/xlink"]) = 2'
    says 0 '<html xmlns=' '-//W3C//DTD XHTML 1.0 Strict//EN'
}

# Each DTD gives a valid document, is SGML, or lacks a module that Debian does not ship.
every_w3c_schema() {
    local dtd root
    local -i valid=0
    while IFS= read -r dtd; do
        case $dtd in
        *smilText*) root=smilText ;;
        *SMIL* | *smil*) root=smil ;;
        */mathml?.dtd) root=math ;;
        */svg1*) root=svg ;;
        */vxml.dtd) root=vxml ;;
        */xmlspec*) root=spec ;;
        *) root=html ;;
        esac
        if "$tabg" xml "$dtd" --root $root --out out.xml >said 2>&1; then
            xmllint --nonet --noout --dtdvalid "$dtd" out.xml 2>judged || fail "$dtd: $(head judged)"
            valid+=1
        else
            grep -qE 'this is SGML|in no XML catalog' said || fail "$(<said)"
        fi
    done < <(find "$W3C" -name '*.dtd')
    ((valid >= 30)) || fail "only $valid DTDs gave a document"
}

keys_and_references() {
    makes "$LIBRARY" library 'book@isbn !~ book@isbn and |book| >= 10000'
    (($(grep -o 'isbn="[^"]*"' out.xml | sort -u | wc -l) >= 10000)) || fail "too few keys"
    makes "$LIBRARY" library '||{loan@isbn,book@isbn}|| = ||book@isbn||; |loan| = 9; |book| = 4'
    holds 'count(//loan[@isbn = //book/@isbn]) = 9'
    makes "$LIBRARY" library 'loan@to !~ loan@to and |loan| = 3'
    holds 'count(//member[@card = //loan/@to]) = 3'
    makes "$LIBRARY" library '||book|| = 2 and |book| = 5'
    distinct book 2
    makes "$LIBRARY" library 'loan@isbn ~ shelf@floor and |loan| = 1'
    holds '//loan/@isbn = //shelf/@floor'
    says 0 empty "$LIBRARY" --require '|loan| >= 1 and |member| = 0'
    says 0 empty "$LIBRARY" --require 'member ~ member and |member| = 2'
    says 0 'must name an ID' "$LIBRARY" --require 'loan@to !~ loan@to; |loan| = 3; |member| = 2'
    says 0 'by its default' "$LIBRARY" --require '||book@format|| = 3'
    says 0 '"conflict": ["|library| = 2"]' "$LIBRARY" --require '|book| = 1; |library| = 2' --json
    says 0 'book@isbn !~ book@isbn' "$LIBRARY" --require 'book@isbn !~ book@isbn' --emit
    "$tabg" xml "$LIBRARY" --require '||shelf@floor|| > 3' --emit --out emitted.tabg
    [[ $("$tabg" solve emitted.tabg) == empty* ]] || fail "the emitted instance is not empty"
}

kinds_of_declaration() {
    cat >kinds.dtd <<'END'
<!NOTATION png SYSTEM "png"> <!ENTITY logo SYSTEM "logo.png" NDATA png>
<!ENTITY % draft "IGNORE"> <![%draft;[ <!ELEMENT r EMPTY> ]]>
<!ELEMENT r (bit | any | x:pic | loop | and)*> <!ATTLIST r xmlns:x CDATA #FIXED "urn:x">
<!ELEMENT bit (and?)> <!ATTLIST bit on (yes | no) #IMPLIED note CDATA #FIXED "a &lt; &#34;b&#34;">
<!ELEMENT any ANY> <!ELEMENT and EMPTY> <!ELEMENT loop (loop)> <!ELEMENT alone EMPTY>
<!ELEMENT x:pic (#PCDATA)>
<!ATTLIST x:pic src ENTITY #REQUIRED all ENTITIES #REQUIRED kind NOTATION (png) #REQUIRED>
END
    makes kinds.dtd r '||bit|| = 6 and |bit@note| >= 1 and |and| = 3 and |any| = 1 and |alone| = 1'
    holds '//any/alone'
    makes kinds.dtd r '||x:pic@all|| = 3'
    says 0 '`bit` can be written in only 6 ways' kinds.dtd --root r --require '||bit|| = 7'
    says 0 '`loop` needs `loop` again' kinds.dtd --root loop
    says 0 '`r` cannot occur inside `bit`' kinds.dtd --root bit --require '|r| = 1'
    echo '<!DOCTYPE a [<!ELEMENT a (b+)> <!ELEMENT b EMPTY>]><a><b/></a>' >inner.xml
    says 0 nonempty inner.xml --require '|b| = 3' --out out.xml
    xmllint --nonet --noout --valid out.xml || fail "the DOCTYPE is not carried over"
    echo '<!ELEMENT a (a?)>' >deep.dtd
    says 0 'wrote 400 elements' deep.dtd --root a --require '|a| = 400' --out out.xml
    says 0 valid deep.dtd --check out.xml
}

default_ids_and_references() {
    cat >preset.dtd <<'END'
<!ELEMENT r (a, b, c)>
<!ELEMENT a EMPTY> <!ATTLIST a i ID #IMPLIED>
<!ELEMENT b EMPTY> <!ATTLIST b f IDREF #FIXED "x">
<!ELEMENT c EMPTY> <!ATTLIST c p (u | v) #REQUIRED q (v | w) #REQUIRED>
<!ELEMENT e EMPTY> <!ATTLIST e xmlns:x CDATA #FIXED "urn:x" i ID #IMPLIED x:f IDREF "x">
END
    makes preset.dtd r 'a@i !~ a@i and b@f !~ b@f and c@p ~ c@q'
    holds '//a/@i = "x"'
    says 0 valid preset.dtd --check - <<<'<r><a i="x"/><b/><c p="u" q="v"/></r>'
    says 1 'unknown ID "x"' preset.dtd --check - <<<'<e/>'
    says 0 valid preset.dtd --check - <<<'<e xmlns:x="urn:x" i="y" x:f="y"/>'
    echo '<!ATTLIST c i ID "x">' >>preset.dtd
    says 2 'is an ID, so it may have no default' preset.dtd --root r
}

names_that_end_in_a_sign() {
    echo '<!ELEMENT r (a., b-*)> <!ELEMENT a EMPTY> <!ELEMENT a. EMPTY> <!ELEMENT b- EMPTY>' >signs.dtd
    makes signs.dtd r '|a.| = 1 and |b-|-|a.| = 1 and r ~ r.'
    holds 'count(//b-) = 2'
}

checking() {
    cat >shelf.xml <<'END'
<library><shelf floor=" ground ">
  <book isbn="1" year="1999"><title>A b</title><author>C</author></book>
  <book isbn="2"><title>D</title><author>C</author></book>
  <book year="1999" format="paper"
        isbn="1"> <!-- the first again -->
    <title> A
      b </title><author><![CDATA[C]]></author>
  </book>
</shelf></library>
END
    says 0 valid "$LIBRARY" --check shelf.xml --require '||book|| = 2 and |book@format| = 3'
    says 1 'book@isbn="1" on line 2 equals book@isbn="1" on line 4' \
        "$LIBRARY" --check shelf.xml --require 'book@isbn !~ book@isbn'
    says 1 'title on line 2 differs from title on line 3' \
        "$LIBRARY" --check shelf.xml --require 'title ~ title'
    says 1 '|book| is 3' "$LIBRARY" --check shelf.xml --require '|book| > 3'
    says 1 'the root is `library`' "$LIBRARY" --check shelf.xml --root shelf
    { seq 70000 | tr -dc '\n' && cat shelf.xml; } >long.xml
    says 1 'line 70002 equals book on line 70004' "$LIBRARY" --check long.xml --require 'book !~ book'
    sed 's|</shelf>|&<loan isbn="1" to="nobody"/>|' shelf.xml >dangling.xml
    says 1 'unknown ID "nobody"' "$LIBRARY" --check dangling.xml
    head -n 3 shelf.xml >cut.xml
    says 2 'cut.xml:4:1: error' "$LIBRARY" --check cut.xml
    echo '<html><head><title>&eacute;</title></head><body><p>&eacute;</p><p>é</p></body></html>' >page.xml
    says 0 valid "$XHTML" --check page.xml --require 'p ~ p'
    echo '<!ELEMENT a (b*)> <!ELEMENT b (c)> <!ELEMENT c EMPTY> <!ENTITY part SYSTEM "part.xml">' >parts.dtd
    echo '<b><c/></b>' >part.xml
    says 1 'c on line 2 equals c on line 4' parts.dtd --require 'c !~ c' --check - <<<$'<a>\n&part;\n\n&part;</a>'
    echo '<!ELEMENT a ((b,b)|(b,a))> <!ELEMENT b EMPTY>' >ambiguous.dtd
    says 1 'does not follow' ambiguous.dtd --check - <<<'<a><b/></a>'
}

bad_input() {
    echo '<!ENTITY % m SYSTEM "gone.mod"> %m; <!ELEMENT a EMPTY>' >missing.dtd
    says 2 'cannot load `gone.mod`' missing.dtd
    echo '<!ENTITY % a "&#37;b;"> <!ENTITY % b "&#37;a;"> %a; <!ELEMENT a EMPTY>' >loop.dtd
    says 2 'refers to itself' loop.dtd
    says 2 'did you mean `library`?' "$LIBRARY" --root libary
    says 2 'did you mean `book@isbn`?' "$LIBRARY" --require '|book@ibsn| = 1'
    printf '<?xml version="1.0" encoding="US-ASCII"?>\n<!ELEMENT r (a)>\351<!ELEMENT a EMPTY>' >cut.dtd
    says 2 'cut.dtd:2:17: error: this byte is not text in US-ASCII' cut.dtd --root r
    printf '<?xml version="1.0" encoding="ISO-8859-1"?>\n<!ELEMENT r (a)>\0<!ELEMENT a EMPTY>' >cut.dtd
    says 2 'cut.dtd:2:17: error: this byte is not text' cut.dtd --root r
    echo '<!ELEMENT a (b)> <!ELEMENT b EMPTY>' >blank.dtd
    echo '<a><![CDATA[ ]]><b/></a>' >blank.xml
    says 1 invalid blank.dtd --check blank.xml
    local entities='<!ENTITY e0 "xxxxxxxxxx">' opening closing
    for level in {1..7}; do
        entities+="<!ENTITY e$level '$(printf "&e$((level - 1));%.0s" {1..10})'>"
    done
    opening=$(printf '<a>%.0s' {1..300}) closing=$(printf '</a>%.0s' {1..300})
    echo '<!ELEMENT a (#PCDATA | a)*>' >deep.dtd
    echo "<!DOCTYPE a [$entities]>$opening&e2;&amp;$closing" >deep.xml
    says 0 valid deep.dtd --check deep.xml
    echo "<!DOCTYPE a [$entities]>$opening&e7;$closing" >deep.xml
    says 2 'at most 10 MB' deep.dtd --check deep.xml
    says 2 'declares no element' /dev/null
    says 2 'cannot write it' "$LIBRARY" --out no/such/folder.xml
    cp "$LIBRARY" own.dtd
    says 2 'would overwrite' own.dtd --out own.dtd
    echo kept >out.xml
    says 0 empty "$LIBRARY" --require '|shelf| = 0' --out out.xml
    [[ $(<out.xml) == kept ]] || fail "an answer without a document changed --out"
}

encodings_and_paths() {
    local encoding
    mkdir 'é #%41'
    echo '<!ENTITY % m SYSTEM "part.mod"> %m;' >'é #%41/main.dtd'
    for encoding in UTF-16 UTF-16BE ISO-8859-1 UTF-8; do
        iconv -f UTF-8 -t $encoding <<<'<!ELEMENT café EMPTY>' >'é #%41/part.mod'
        says 0 '<café/>' 'é #%41/main.dtd'
        iconv -f UTF-8 -t $encoding >coded.dtd \
            <<<"<?xml version='1.0' encoding='$encoding'?><!ELEMENT café EMPTY>"
        says 0 '<café/>' coded.dtd --require '|café| = 1'
    done
    iconv -f UTF-8 -t KOI8-R >coded.dtd <<<'<?xml version="1.0" encoding="KOI8-R"?><!ELEMENT да EMPTY>'
    says 0 '<да/>' - <coded.dtd
}

no_network() {
    echo '<!ENTITY % m SYSTEM "http://127.0.0.1:0/m.mod"> %m;' >remote.dtd
    says 2 'does not use the network' remote.dtd
    echo '<!ELEMENT a EMPTY>' >m.mod
    echo '<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">
        <system systemId="http://127.0.0.1:0/m.mod" uri="m.mod"/></catalog>' >catalog.xml
    XML_CATALOG_FILES=$PWD/catalog.xml says 0 '<a/>' remote.dtd
    says 0 valid m.mod --check - <<<'<!DOCTYPE a SYSTEM "http://127.0.0.1:0/a.dtd"><a/>'
}

real_schemas
every_w3c_schema
keys_and_references
kinds_of_declaration
default_ids_and_references
names_that_end_in_a_sign
checking
bad_input
encodings_and_paths
no_network
