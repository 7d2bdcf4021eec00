// Mounts the app and lists its routes.
import { createRoot } from 'react-dom/client';
import { BrowserRouter, Route, Routes } from 'react-router';
import { CartProvider } from './cart/store.jsx';
import { Layout } from './components/Layout.jsx';
import { Account } from './pages/Account.jsx';
import { Cart } from './pages/Cart.jsx';
import { Catalog } from './pages/Catalog.jsx';
import { Checkout } from './pages/Checkout.jsx';
import { Order } from './pages/Order.jsx';
import { Orders } from './pages/Orders.jsx';
import { Product } from './pages/Product.jsx';
import { Returns } from './pages/Returns.jsx';
import { SignIn } from './pages/SignIn.jsx';
import { RequireUser, SessionProvider } from './session.jsx';
import './styles.css';

createRoot(document.getElementById('root')).render(
  <BrowserRouter>
    <SessionProvider>
      <CartProvider>
        <Routes>
          <Route element={<Layout />}>
            <Route index element={<Catalog />} />
            <Route path="products/:id" element={<Product />} />
            <Route path="cart" element={<Cart />} />
            <Route path="sign-in" element={<SignIn />} />
            <Route path="returns" element={<Returns />} />
            <Route element={<RequireUser />}>
              <Route path="checkout" element={<Checkout />} />
              <Route path="orders" element={<Orders />} />
              <Route path="orders/:id" element={<Order />} />
              <Route path="account" element={<Account />} />
            </Route>
            <Route path="*" element={<h1>Page not found</h1>} />
          </Route>
        </Routes>
      </CartProvider>
    </SessionProvider>
  </BrowserRouter>,
);
