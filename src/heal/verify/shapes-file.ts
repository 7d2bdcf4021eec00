export { saveShapes } from '../../suite/source/shapes-file.js';
