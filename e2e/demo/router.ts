import type { Route } from './engine/view';
import { board } from './pages/board';
import { chat } from './pages/chat';
import { sendEnquiry, showContact } from './pages/contact';
import { files } from './pages/files';
import { createSession, deleteSession, login } from './pages/login';
import { notes } from './pages/notes';
import { productForm } from './pages/product-form';
import { productList } from './pages/product-list';
import { productShow } from './pages/product-show';

export const ROUTES: Route[] = [
  { path: '/', method: 'GET', action: () => ({ redirect: '/products' }) },
  { path: '/products', live: productList },
  { path: '/products/new', live: productForm },
  { path: '/products/:id', live: productShow },
  { path: '/products/:id/edit', live: productForm },
  { path: '/upload', live: files },
  { path: '/chat', live: chat },
  { path: '/board', live: board },
  { path: '/notes', live: notes },
  { path: '/login', live: login },
  { path: '/login', method: 'POST', action: createSession, name: 'create_session' },
  { path: '/logout', method: 'DELETE', action: deleteSession, name: 'delete_session' },
  { path: '/contact', method: 'GET', action: showContact },
  { path: '/contact', method: 'POST', action: sendEnquiry, name: 'send_enquiry' },
];
