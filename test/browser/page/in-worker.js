import { connect } from 'smew';

const db = connect();
onmessage = ({ data: [sql, bindings] }) => postMessage(db.run(sql, bindings).toTextRows());
