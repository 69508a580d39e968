/** Sound RST, one sample for each group of constructs. A `~` stands for a backquote, and `¬` for a backslash. */
const WRITTEN = {
  'inline markup': `The *pump* shall **stop** within ~~t < 2 s~~, see ~The Manual~ & H¬ :sub:~2~¬ O, ~2~:sup:.
Not markup: 2 * 3 * 4, a*b, "*", (*), '|', snake_case_name, __init__.py, ¬*star¬*, a || b, ~~a¬~~.
(*bracketed*), «*quoted*», *a*-*b*/*c*, ***starred***, ~~~ticked~~~, :code:~x = 1~, :literal:~a¬*b~, *two
lines*, :emphasis:~e~ :strong:~s~ :title:~t~ :math:~a^2~.`,
  addresses: `See https://example.org/a_b?x=1&y=2#top, (http://example.org/x), <ftp://example.org/> or ops@example.org.`,
  'bullet lists': `- one
  goes on

  second paragraph

  * nested
  * list
- two
-
  late start

+ another marker

• a real bullet`,
  'enumerated lists': `3. three
4. four

(a) first
(b) second

i) one
ii) two
iii) three

H. eighth
I. ninth

#. automatic
#. numbers

A. Smith wrote this sentence,
which is no list.

1. a

3. a new list`,
  'definition lists': `valve
    Opens and closes.

pump : device : *rotating*
    Moves water.

    Twice.
~~a : b~~
    One term.`,
  'field and option lists': `Intro.

:Owner: Hydraulics
:Long *name*: A body that
   goes on.

   - and a list
:Empty:

-a            All.
-o FILE, --output=FILE  Where to
              write.
--very-long-option
              Below.
/V            DOS style.

-x is no option here.`,
  'literal blocks': `Expanded::

    if (a < b) {
      *p = 1;
    }

Spaced ::

  text

::

  alone

Quoted::

> one
> two

>>> 1 + 1
2`,
  'line blocks': `| First *line*
| Second, which
  goes on
|     Indented
|         Deeper
|
| Back`,
  quotes: `Text.

    Quoted.

    -- Someone,
       somewhere

    Second quote.

        Deeper.

..

    After an empty comment.`,
  headings: `=======
 Title
=======

One
---

Text.

------------

More text.

Deep *one*
^^^^^^^^^^

Ab
--

Back to ~One~_.`,
  'grid tables': `+-------+-------+---------+
| Head  | Wide head       |
+=======+=======+=========+
| a | b | - one | tall    |
|       | - two |         |
+-------+-------+ cell    |
|       | ~~+~~ |         |
+-------+-------+---------+`,
  'wide characters': `+------+----+
| 水泵 | é  |
+------+----+

====  ====
名前  値
====  ====
水    ポンプです
====  ====`,
  'simple tables': `=====  =====  ======
   Inputs     Output
------------  ------
  A      B    A or B
=====  =====  ======
False  False  False and a long tail
True   one    True
       more

       again
..     x
=====  =====  ======`,
  'table directives': `.. list-table:: Limits
   :header-rows: 1
   :widths: 1 3

   * - Name
     - Value
   * - *p*
     -

.. csv-table:: Parts
   :header: "Part", "Note"

   valve, "one, with ""quotes"""
   pump, "two

   paragraphs"
   short

.. csv-table::
   :delim: ;

   a;b

.. table:: Drawn

   ==  ==
   a   b
   ==  ==`,
  'links and targets': `Site_, ~two words~_, ~inline <https://example.org/
long>~_, ~once <https://example.org/1>~__, inline_, ~<https://example.org/bare>~_, first__, ~second one~__,
alias_, ~other <site_>~_, here_, chained_, an _~inner target~ and ~Inner Target~_, mail_.

.. _chained:
.. _site: https://example.org/
.. _two words: https://example.org/
   two
.. _alias: ~two words~_
.. _mail: ops@example.org
.. __: https://example.org/first
__ site_

.. _here:

End.`,
  footnotes: `One [1]_, auto [#]_, named [#n]_ and n_, signs [*]_ [*]_, cited [IEC61508]_, array[1]_x.

.. [1] Manual.
.. [#] Automatic,
   two lines.
.. [#n] Named.
.. [*] Star.
.. [*] Dagger.
.. [IEC61508] A standard.`,
  substitutions: `|name| |Name|_ |c| |icon| |both|

.. |name| replace:: *Pump*
   station
.. |c| unicode:: U+A9 0x20AC .. signs
.. |icon| image:: icon.png
.. |both| replace:: |name| and |c|
.. _name: https://example.org/`,
  comments: `.. A comment
   goes on.

..
   Another.

.. not: a directive

Text.`,
  images: `.. image:: pump.png
   :alt: A pump
   :width: 50%
   :target: https://example.org/

.. figure:: plan.*
   :align: center

   The *caption*.

   The legend.`,
  admonitions: `.. note:: On the first line
   and the second.

   - A list.

.. WARNING ::
   :class: loud

   Hot.

.. tip::
   No blank line.

.. admonition:: Own *title*

   Body.`,
  'body directives': `.. topic:: Topic

   Body.

.. sidebar:: Side
   :subtitle: Sub

   Body.

.. rubric:: Rubric

.. epigraph::

   Words.

   -- Author

.. compound::

   One.

.. container:: box

   Two.

.. parsed-literal::

   a *b*
     c

.. contents:: Index

Section
=======`,
  'code and maths': `.. code:: c
   :number-lines: 9

   /* a
      b */
   char c = '<';

.. code-block::

   plain

.. math:: a^2 + b^2
   :label: sum

.. raw:: html

   <p>Raw <em>text</em></p>

.. raw:: latex

   ¬newpage`,
  roles: `.. role:: red
.. role:: loud(strong)
.. default-role:: literal

:red:~a~ :loud:~b~ ~c~`,
  tabs: '-\tone\n\n\ttwo\n\nText::\n\n\ta\tb',
  tags: `See [LINK: REQ-1] and *[LINK: REQ-2]*.

[ANCHOR: A-1, A title]
- item`,
};

export const RST_SAMPLES = Object.fromEntries(
  Object.entries(WRITTEN).map(([name, text]) => [name, `${text.replaceAll('~', '`').replaceAll('¬', '\\')}\n`]),
);

export const MARKDOWN_SAMPLES = [
  '# Pump\n\nThe *pump* shall **stop**, see [LINK: REQ-1] and [the site](https://example.org "Title").\n',
  '- [ ] one\n  - two `[LINK: NO]`\n\n1. first  \n   second\\\n   third\n\n> quoted ![alt](a%20b.png)\n',
  '[ANCHOR: A-1, "Title, quoted"]\n| a | b |\n|:-:|--:|\n| [LINK: REQ-2] | $x^2$ |\n',
  '```c\nint a;\n```\n\n```mermaid\nA --> B\n```\n\n$$\na = b\n$$\n\n[ref]: https://example.org\n\n[ref] <b>bold</b>\n',
  '<details>\n<summary>More [LINK: REQ-3]</summary>\n\nText <img src="x.png" width="20">\n\n</details>\n',
];
