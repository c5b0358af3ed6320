/** A JavaScript literal that cannot end the `<script>` element it stands in. */
export const scriptLiteral = (value: unknown) => JSON.stringify(value).replaceAll('<', '\\u003c');
