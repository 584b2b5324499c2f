//! HTML in and around code, and documents in XML.

use crate::{assert_reads, assert_tells_apart};

#[test]
fn jsx() {
    assert_tells_apart(
        "tsx",
        &[
            "// prose\nconst a = <T,>(teh: T) => teh < b && c > <teh>d; /* prose */",
            "return (\n  // prose\n  <p className=\"teh teh\">It's prose // prose {teh} {/* prose */}</p>\n) // prose",
            "a = <>{b.map(teh => <li key={teh}>prose</li>)} prose <code>teh</code><pre>{`teh`}</pre></>",
            "<A b={() => { // prose\n teh() }} title=\"A prose title\" c={<b>prose</b>} d=\"teh teh\">prose</A>",
            "<List<Teh> a={b > c}/>; \"<p>teh</p>\"; `<p>teh</p>`; /<p>teh<\\/p>/",
        ],
    );
    assert_tells_apart(
        "tsx+strings",
        &["<p title=\"This is the prose\">prose {a ? \"This is the prose\" : teh}</p>"],
    );
}

#[test]
fn templates() {
    assert_tells_apart(
        "html",
        &[
            "<p><%= teh > teh %> prose <%# teh %> <% if teh %>prose<% end %> <?php echo teh > teh ?>",
            "{{!-- teh }} teh --}}{{#if teh}}<p a=\"{{b \"teh\"}}\">prose {{{teh teh}}}{{/if}}{{! teh }}",
            "{% comment %}teh{% endcomment %}{% block css %}teh{% endblock %}{% block a %}prose{% endblock %}{# teh #}",
            "<%= javascript_tag do %>teh<% end %> prose",
            "<style>a{#teh{}}</style><p>prose {# teh #}",
        ],
    );
    assert_tells_apart(
        "php",
        &[
            "<?php // prose\n$a = \"?> teh\"; ?>\n<p a=\"<?= $teh ?>\">prose <?php /* prose */ teh() // prose ?> prose</p><script><?php // prose ?>teh</script>",
            "@extends('teh teh')\n<p>@if ($teh > teh) prose @endif {!! teh !!} {{-- teh --}}</p>@php teh @endphp",
            "<?= \"<?php\" ?>\nclass Teh { teh the teh;\n}",
        ],
    );
    assert_tells_apart(
        "razor",
        &[
            "@page \"/teh\"\n@using Teh teh\n@{ var teh = a < b; // prose\n}\n<p a=\"@teh\">prose @teh.A(teh, teh) @(teh + teh) a@b.org @* teh *@ prose</p>",
            "@if (teh > 1) { teh(); <p>It's prose @foreach (var teh in b) { <b>prose</b> }</p> } else { @: prose\nteh(); } prose",
            "@code { List<Teh> teh = \"}\"; } prose",
        ],
    );
}

#[test]
fn xml() {
    assert_tells_apart(
        "dita",
        &[
            "<!DOCTYPE a [<!ENTITY b \"teh\"> teh ]><title>prose</title><prolog>teh</prolog><p>prose <codeph>teh</codeph> &teh; <![CDATA[prose <]]></p><codeblock><![CDATA[</codeblock> teh]]></codeblock>",
        ],
    );
    assert_tells_apart(
        "docbook",
        &[
            "<?a teh?><db:para>prose <command>teh</command><indexterm><primary>teh</primary></indexterm></db:para><screen>teh</screen><!-- teh -->",
        ],
    );
}

#[test]
fn what_is_filled_in_stands_for_a_word() {
    assert_reads(
        "jsx",
        &[("<p>Ask{' '}\n<b>the</b> {a} or <Icon/> now</p>", "ask the <code> or <code> now")],
    );
    assert_reads(
        "html",
        &[("{% if a %}One car{% if b %}s{% endif %} {{ c }}th", "<code> one <code> <code> <code>")],
    );
    assert_reads("php", &[("<p>Ask the <?= $a ?> now</p>", "ask the <code> now")]);
    assert_reads("razor", &[("<p>Ask @a.B now, or @c.</p>", "ask <code> now , or <code> .")]);
    assert_reads(
        "dita",
        &[("<p>in <xref href='a'/> in <ph keyref='b'></ph></p>", "in <code> in <code>")],
    );
    assert_reads(
        "docbook",
        &[(
            "<para>A fact<footnote><para>Its source</para></footnote> stands</para>",
            "a fact ( its source ) stands",
        )],
    );
}
