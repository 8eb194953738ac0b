import { preparePython } from '../../scripts/python.js';

export default function setUp() {
  preparePython('test');
}
