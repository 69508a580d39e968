// The parts of a ReqIF file, as text.

const identified = (id, name) =>
  `IDENTIFIER="${id}" LAST-CHANGE="2020-02-02T00:00:00Z"${name ? ` LONG-NAME="${name}"` : ''}`;
const ref = (holder, name, ...ids) =>
  `<${holder}>${ids.map((id) => `<${name}-REF>${id}</${name}-REF>`).join('')}</${holder}>`;

export const escapeXml = (text) => text.replace(/[&<>"\n]/g, (found) => `&#${found.charCodeAt(0)};`);

/** Each attribute's identifier, with its kind and its name. */
const ATTRIBUTES = {
  id: ['STRING', 'ReqIF.ForeignID'],
  name: ['STRING', 'ReqIF.Name'],
  chapter: ['XHTML', 'ReqIF.ChapterName'],
  text: ['XHTML', 'ReqIF.Text'],
  remark: ['STRING', 'Supplier remark'],
  count: ['INTEGER', 'Count'],
  mass: ['REAL', 'Mass'],
  due: ['DATE', 'Due'],
  safe: ['BOOLEAN', 'Safe'],
  level: ['ENUMERATION', 'Risk'],
  methods: ['ENUMERATION', 'Methods'],
};
const CHOICES = { a: 'A(B)', b: 'x, y', c: 'Plain' };
const LIMITS = { STRING: 'MAX-LENGTH="999"', INTEGER: 'MIN="0" MAX="99"', REAL: 'ACCURACY="3" MIN="0" MAX="99"' };

const choices = Object.entries(CHOICES).map(
  ([id, name], key) =>
    `<ENUM-VALUE ${identified(id, name)}><PROPERTIES><EMBEDDED-VALUE KEY="${key}" OTHER-CONTENT=""/></PROPERTIES></ENUM-VALUE>`,
);
const datatypes = [...new Set(Object.values(ATTRIBUTES).map(([kind]) => kind))].map(
  (kind) =>
    `<DATATYPE-DEFINITION-${kind} ${identified(kind)} ${LIMITS[kind] ?? ''}>${kind === 'ENUMERATION' ? `<SPECIFIED-VALUES>${choices.join('')}</SPECIFIED-VALUES>` : ''}</DATATYPE-DEFINITION-${kind}>`,
);

function type(tag, id, name) {
  const definitions = Object.entries(ATTRIBUTES).map(
    ([key, [kind, title]]) =>
      `<ATTRIBUTE-DEFINITION-${kind} ${identified(`${id}.${key}`, title)}${kind === 'ENUMERATION' ? ` MULTI-VALUED="${key === 'methods'}"` : ''}>${ref('TYPE', `DATATYPE-DEFINITION-${kind}`, kind)}</ATTRIBUTE-DEFINITION-${kind}>`,
  );
  return `<${tag} ${identified(id, name)}><SPEC-ATTRIBUTES>${definitions.join('')}</SPEC-ATTRIBUTES></${tag}>`;
}

function values(type, given) {
  const each = Object.entries(given).map(([key, value]) => {
    const [kind] = ATTRIBUTES[key];
    const content = Array.isArray(value)
      ? ref('VALUES', 'ENUM-VALUE', ...value)
      : kind === 'XHTML' && `<THE-VALUE><h:div>${value.replace(/<(\/?)/g, '<$1h:')}</h:div></THE-VALUE>`;
    const definition = ref('DEFINITION', `ATTRIBUTE-DEFINITION-${kind}`, `${type}.${key}`);
    return `<ATTRIBUTE-VALUE-${kind}${content ? '' : ` THE-VALUE="${escapeXml(value)}"`}>${definition}${content || ''}</ATTRIBUTE-VALUE-${kind}>`;
  });
  return each.length ? `<VALUES>${each.join('')}</VALUES>` : '';
}

export const object = (id, given = {}, type = 'first') =>
  `<SPEC-OBJECT ${identified(id)}>${ref('TYPE', 'SPEC-OBJECT-TYPE', type)}${values(type, given)}</SPEC-OBJECT>`;

export const relation = (id, source, target, given = {}) =>
  `<SPEC-RELATION ${identified(id)}>${ref('TYPE', 'SPEC-RELATION-TYPE', 'link')}${values('link', given)}${ref('SOURCE', 'SPEC-OBJECT', source)}${ref('TARGET', 'SPEC-OBJECT', target)}</SPEC-RELATION>`;

/** A place is an object's identifier, or a list of that and the places inside it. */
function children(owner, places) {
  const each = places.map((place) => {
    const [id, ...inner] = Array.isArray(place) ? place : [place];
    return `<SPEC-HIERARCHY ${identified(`${owner}.${id}`)}>${ref('OBJECT', 'SPEC-OBJECT', id)}${children(`${owner}.${id}`, inner)}</SPEC-HIERARCHY>`;
  });
  return each.length ? `<CHILDREN>${each.join('\n')}</CHILDREN>` : '';
}

/** A file with two object types that have no name. `specifications` has the places in each, under its title. */
export const reqif = (objects, specifications, relations = []) => `<?xml version="1.0" encoding="UTF-8"?>
<REQ-IF xmlns="http://www.omg.org/spec/ReqIF/20110401/reqif.xsd" xmlns:h="http://www.w3.org/1999/xhtml" xmlns:t="urn:tool">
<CORE-CONTENT><REQ-IF-CONTENT>
<DATATYPES>${datatypes.join('')}</DATATYPES>
<SPEC-TYPES>${type('SPEC-OBJECT-TYPE', 'first')}${type('SPEC-OBJECT-TYPE', 'second')}${type('SPEC-RELATION-TYPE', 'link', 'Satisfies')}<SPECIFICATION-TYPE ${identified('module')}/></SPEC-TYPES>
<SPEC-OBJECTS>
${objects.join('\n')}
</SPEC-OBJECTS>
<SPEC-RELATIONS>${relations.join('\n')}</SPEC-RELATIONS>
<SPECIFICATIONS>${Object.entries(specifications)
  .map(
    ([title, places]) =>
      `<SPECIFICATION ${identified(title, title)}>${ref('TYPE', 'SPECIFICATION-TYPE', 'module')}${children(title, places)}</SPECIFICATION>`,
  )
  .join('\n')}</SPECIFICATIONS>
</REQ-IF-CONTENT></CORE-CONTENT>
<TOOL-EXTENSIONS><REQ-IF-TOOL-EXTENSION><t:lock owner="them">yes</t:lock></REQ-IF-TOOL-EXTENSION></TOOL-EXTENSIONS>
</REQ-IF>
`;

export const TYPED = {
  count: '42',
  mass: '1.50',
  due: '2024-03-31T12:00:00+02:00',
  safe: 'true',
  level: ['a'],
  methods: ['a', 'b'],
};

/** A heading with two requirements, one of which has a value of each type, and a relation between them. */
export const PUMP_OBJECTS = [
  object('h', { id: '1', chapter: 'Pumping' }),
  object('p', { id: '2', name: 'Start', text: 'It shall <b>start</b>.', ...TYPED }),
  object('q', { id: '3', text: 'It shall stop.' }),
];
export const PUMP = reqif(PUMP_OBJECTS, { Pump: [['h', 'p', 'q']] }, [relation('r', 'q', 'p', TYPED)]);
